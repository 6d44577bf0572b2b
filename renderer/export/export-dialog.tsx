import { type ReactNode, useState } from "react";
import { counted, grouped } from "../../dissectors/notation.ts";
import type { ExportChoices, ExportScope } from "../../main/api/export.ts";
import { Dialog } from "../components/dialog.tsx";
import { Segmented } from "../components/segmented.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { toast } from "../components/toast.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { nameAfterCapture, saveFromEngine } from "../files/save-file.ts";
import "./export-dialog.css";

type Treatment = ExportChoices["treatment"];

const TREATMENTS: Record<Treatment, { title: string; detail: string; suffix: string }> = {
  unchanged: {
    title: "As captured",
    detail: "Still encrypted. A join in it gives the network key away.",
    suffix: "export",
  },
  decrypted: {
    title: "Decrypted, for sharing",
    detail: "Opens in Wireshark with no keys. Keys, PINs and arm codes are blanked.",
    suffix: "decrypted",
  },
  anonymised: {
    title: "Decrypted and anonymised",
    detail: "Also replaces IEEE addresses and serial numbers. Times, device models and readings stay.",
    suffix: "anonymised",
  },
};

const PCAP_WARNING =
  "pcap has no room for what the security headers said, so this file may be diagnosed differently. pcapng keeps it.";

const SCOPES: Record<ExportScope, string> = {
  device: "Device",
  selected: "Selected",
  shown: "Shown",
  marked: "Marked",
  all: "All",
};

export function ExportDialog({ device, onClose }: { device: number | undefined; onClose(): void }): ReactNode {
  const [wantedScope, setScope] = useState<ExportScope>();
  const [treatment, setTreatment] = useState<Treatment>("unchanged");
  const [format, setFormat] = useState<ExportChoices["format"]>("pcapng");
  const [writing, setWriting] = useState(false);
  const [failure, setFailure] = useState<string>();

  const counts = useQuery(engine.export.counts, device).data ?? { device: 0, selected: 0, shown: 0, marked: 0, all: 0 };
  const offered = {
    device: counts.device > 0,
    selected: counts.selected > 0,
    shown: counts.shown < counts.all,
    marked: counts.marked > 0,
    all: true,
  };
  const scopes = (Object.keys(SCOPES) as ExportScope[]).filter((scope) => offered[scope]);
  const scope = [wantedScope, "selected" as const, "shown" as const].find((each) => each && offered[each]) ?? "all";
  const keys = useQuery(treatment === "unchanged" ? engine.export.keyWarning : undefined, scope, device);
  const warning =
    failure ??
    (keys.stale ? undefined : keys.data) ??
    (format === "pcap" && treatment !== "unchanged" ? PCAP_WARNING : undefined);

  async function save(): Promise<void> {
    setWriting(true);
    setFailure(undefined);
    try {
      const name = nameAfterCapture(`${TREATMENTS[treatment].suffix}.${format}`);
      const saved = await saveFromEngine(name, (path) =>
        engine.export.write(path, { scope, device, treatment, format }),
      );
      if (!saved) return;
      const { written, changes } = saved.result;
      toast(`${[`Exported ${counted(written, "frame")}`, ...changes].join("; ")}.`);
      onClose();
    } catch (error) {
      setFailure((error as Error).message);
    } finally {
      setWriting(false);
    }
  }

  const footer = (
    <>
      <button type="button" className="button" onClick={onClose}>
        Cancel
      </button>
      <button
        type="button"
        className="button primary"
        disabled={writing || keys.stale || counts[scope] === 0}
        onClick={save}
      >
        {writing ? "Writing…" : keys.stale ? "Looking for keys…" : `Export ${counted(counts[scope], "frame")}`}
      </button>
    </>
  );
  const scopeLabels = Object.fromEntries(scopes.map((each) => [each, `${SCOPES[each]} (${grouped(counts[each])})`]));

  return (
    <Dialog title="Export" onClose={onClose} footer={footer} width={560}>
      <div className="export">
        <fieldset className="export-treatments" aria-label="Content">
          {(Object.keys(TREATMENTS) as Treatment[]).map((each) => (
            <label key={each}>
              <input
                type="radio"
                name="treatment"
                checked={each === treatment}
                data-autofocus={each === treatment || undefined}
                onChange={() => setTreatment(each)}
              />
              <strong>{TREATMENTS[each].title}</strong>
              <span className="muted">{TREATMENTS[each].detail}</span>
            </label>
          ))}
        </fieldset>
        {scopes.length > 1 && (
          <div className="export-row">
            <span>Frames</span>
            <Segmented
              label="Frames"
              choices={scopeLabels as Record<ExportScope, string>}
              value={scope}
              onChange={setScope}
            />
          </div>
        )}
        {scope === "device" && (
          <span className="muted">
            The frames of the device whose page is open, and all that its diagnosis rests on.
          </span>
        )}
        <div className="export-row">
          <span>Format</span>
          <Segmented<ExportChoices["format"]>
            label="Format"
            choices={{ pcapng: "pcapng", pcap: "pcap" }}
            value={format}
            onChange={setFormat}
          />
          {format === "pcap" && <span className="muted">For older tools: no channel or signal.</span>}
        </div>
        {warning && (
          <p className="export-warning" role="alert">
            <SeverityIcon severity={failure ? "error" : "warning"} />
            {warning}
          </p>
        )}
      </div>
    </Dialog>
  );
}
