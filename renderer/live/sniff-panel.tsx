import { type FormEvent, type ReactNode, useEffect, useId, useState } from "react";
import type { SniffChoices } from "../../main/live/choices.ts";
import { Dialog } from "../components/dialog.tsx";
import { Segmented } from "../components/segmented.tsx";
import { SeverityIcon } from "../components/severity.tsx";
import { engine } from "../engine/engine.ts";
import { chooseFiles } from "../files/choose-files.ts";
import { mayLeaveCapture } from "../state/leaving.ts";
import { useLive } from "./live-capture.ts";
import { type FieldsProps, StickFields } from "./stick-fields.tsx";

const KINDS = { serial: "USB stick", udp: "Network", replay: "Replay a capture" };
const SPEEDS = [1, 10, 100, 1000, 0];

export function SniffPanel({ onClose }: { onClose(): void }): ReactNode {
  const [choices, setChoices] = useState<SniffChoices>();
  const [replayPath, setReplayPath] = useState<string>();
  const [starting, setStarting] = useState(false);
  const [trouble, setTrouble] = useState<string>();
  const survey = useLive()?.survey;
  const formId = useId();
  useEffect(() => void engine.live.choices().then(setChoices), []);
  if (!choices) return null;

  const change = (part: Partial<SniffChoices>): void => {
    setChoices((before) => before && { ...before, ...part });
    setTrouble(undefined);
  };
  const start = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (starting || !(await mayLeaveCapture())) return;
    setTrouble(undefined);
    setStarting(true);
    try {
      await engine.live.start(choices, replayPath);
      onClose();
    } catch (error) {
      setTrouble((error as Error).message);
      setStarting(false);
    }
  };
  // Whatever has the port, a probe or a survey, lets go of it.
  const cancel = (): void => {
    void engine.live.stop();
    onClose();
  };
  const message = trouble ?? (choices.kind === "serial" ? survey?.trouble : undefined);

  const footer = (
    <>
      <span className="muted spacer" role="status">
        {starting && choices.kind === "serial" && "Looking for a sniffer on the port…"}
      </span>
      <button type="button" className="button" onClick={cancel}>
        Cancel
      </button>
      <button type="submit" form={formId} className="button primary" disabled={starting}>
        Start
      </button>
    </>
  );
  return (
    <Dialog title="Sniff" onClose={cancel} footer={footer} width={600}>
      <form id={formId} className="sniff-form" onSubmit={start}>
        <span>Source</span>
        <div className="sniff-row">
          <Segmented label="Source" choices={KINDS} value={choices.kind} onChange={(kind) => change({ kind })} />
        </div>
        {choices.kind === "serial" && <StickFields choices={choices} change={change} survey={survey} />}
        {choices.kind === "udp" && <UdpFields choices={choices} change={change} />}
        {choices.kind === "replay" && (
          <ReplayFields choices={choices} change={change} path={replayPath} onPath={setReplayPath} />
        )}
      </form>
      {message && (
        <p className="sniff-trouble" role="alert">
          <SeverityIcon severity="error" />
          <span>{message}</span>
        </p>
      )}
    </Dialog>
  );
}

function UdpFields({ choices, change }: FieldsProps): ReactNode {
  const id = useId();
  return (
    <>
      <label htmlFor={`${id}-port`}>UDP port</label>
      <input
        id={`${id}-port`}
        className="input"
        type="number"
        required
        min={1}
        max={65535}
        value={choices.udpPort || ""}
        onChange={({ target }) => change({ udpPort: Number(target.value) })}
      />
      <p className="muted">ZEP is usually sent to 17754, and NXP's sniffer server sends to 49999.</p>
      <label htmlFor={`${id}-host`}>From</label>
      <select
        id={`${id}-host`}
        className="input"
        value={choices.udpHost}
        onChange={({ target }) => change({ udpHost: target.value })}
      >
        <option value="127.0.0.1">This computer only</option>
        <option value="0.0.0.0">Any computer that can reach this one</option>
      </select>
    </>
  );
}

function ReplayFields({
  choices,
  change,
  path,
  onPath,
}: FieldsProps & { path?: string; onPath(path: string): void }): ReactNode {
  const id = useId();
  const choose = async (): Promise<void> => {
    const [chosen] = await chooseFiles({ title: "Replay a capture" });
    if (chosen) onPath(chosen);
  };
  return (
    <>
      <span>Capture</span>
      <div className="sniff-row">
        <span className="truncate">{path?.split(/[\\/]/).at(-1) ?? "The synthetic sample"}</span>
        <button type="button" className="button" onClick={choose}>
          Choose…
        </button>
      </div>
      <label htmlFor={id}>Speed</label>
      <select
        id={id}
        className="input"
        value={choices.speed}
        onChange={({ target }) => change({ speed: Number(target.value) })}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {speed === 0 ? "As fast as possible" : speed === 1 ? "As it was heard" : `${speed} times as fast`}
          </option>
        ))}
      </select>
    </>
  );
}
