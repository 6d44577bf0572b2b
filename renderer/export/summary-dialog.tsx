import { type ReactNode, useState } from "react";
import { create } from "zustand";
import type { SummaryChoices } from "../../main/api/summary.ts";
import { deviceText } from "../components/device-label.tsx";
import { Dialog } from "../components/dialog.tsx";
import { Segmented } from "../components/segmented.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { copyText, toast } from "../components/toast.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { nameAfterCapture, saveFromEngine } from "../files/save-file.ts";
import "./export-dialog.css";

type Format = SummaryChoices["format"];

const FORMATS: Record<Format, { title: string; detail: string; extension: string }> = {
  html: { title: "One HTML file", detail: "To send. It opens in any browser, with no network.", extension: "html" },
  markdown: { title: "Markdown", detail: "To paste into a bug report.", extension: "md" },
};

/** What the dialog was opened for; undefined while it is closed. */
export const useSummaryRequest = create<{ request?: Pick<SummaryChoices, "device"> }>(() => ({}));

/** Opens the dialog. With a device's id it starts on that device, and without on the whole capture. */
export const openSummaryDialog = (device?: number): void => useSummaryRequest.setState({ request: { device } });

const closeSummaryDialog = (): void => useSummaryRequest.setState({ request: undefined });

export function SummaryDialog({ device }: Pick<SummaryChoices, "device">): ReactNode {
  const [format, setFormat] = useState<Format>("html");
  const [scope, setScope] = useState<"device" | "whole">("device");
  const [anonymise, setAnonymise] = useState(false);
  const [writing, setWriting] = useState(false);
  const [failure, setFailure] = useState<string>();
  const name = useQuery(device === undefined ? undefined : engine.summary.deviceName, device ?? 0).data;
  const choices = { format, anonymise, device: scope === "device" ? device : undefined };

  /** `deliver` says whether the user went through with it. */
  async function finish(deliver: () => Promise<boolean>): Promise<void> {
    setWriting(true);
    setFailure(undefined);
    try {
      if (await deliver()) closeSummaryDialog();
    } catch (error) {
      setFailure((error as Error).message);
    } finally {
      setWriting(false);
    }
  }
  async function save(): Promise<boolean> {
    const ending = `summary.${FORMATS[format].extension}`;
    const saved = await saveFromEngine(anonymise ? `zigbee-${ending}` : nameAfterCapture(ending), (path) =>
      engine.summary.write(path, choices),
    );
    if (saved) toast("Saved the summary.");
    return saved !== undefined;
  }
  async function copy(): Promise<boolean> {
    await copyText(await engine.summary.text(choices));
    return true;
  }

  const footer = (
    <>
      <button type="button" className="button" onClick={closeSummaryDialog}>
        Cancel
      </button>
      {format === "markdown" && (
        <button type="button" className="button" disabled={writing} onClick={() => finish(copy)}>
          Copy
        </button>
      )}
      <button type="button" className="button primary" disabled={writing} onClick={() => finish(save)}>
        {writing ? "Writing…" : "Save"}
      </button>
    </>
  );
  return (
    <Dialog title="Summary" onClose={closeSummaryDialog} footer={footer} width={520}>
      <div className="export">
        <span className="muted">
          The verdict, its causes with their frames, the lanes and the devices. It holds no key or PIN.
        </span>
        <fieldset className="export-treatments" aria-label="Format">
          {(Object.keys(FORMATS) as Format[]).map((each) => (
            <label key={each}>
              <input
                type="radio"
                name="format"
                checked={each === format}
                data-autofocus={each === format || undefined}
                onChange={() => setFormat(each)}
              />
              <strong>{FORMATS[each].title}</strong>
              <span className="muted">{FORMATS[each].detail}</span>
            </label>
          ))}
        </fieldset>
        {name && (
          <div className="export-row">
            <span>About</span>
            <Segmented
              label="About"
              choices={{ device: deviceText(name), whole: "The whole capture" }}
              value={scope}
              onChange={setScope}
            />
          </div>
        )}
        <label className="export-option">
          <input type="checkbox" checked={anonymise} onChange={({ target }) => setAnonymise(target.checked)} />
          Anonymise: no real IEEE addresses, serial numbers, names or date
        </label>
        {failure && (
          <p className="export-warning" role="alert">
            <SeverityIcon severity="error" />
            {failure}
          </p>
        )}
      </div>
    </Dialog>
  );
}
