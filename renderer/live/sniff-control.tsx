import { RadioTower, Save, Square } from "lucide-react";
import { type ReactNode, useState } from "react";
import { engine, useWorkspace } from "../engine/engine.ts";
import { describeCommand, useCommands } from "../state/commands.ts";
import { useLeaveGuard } from "../state/leaving.ts";
import { saveComments } from "../views/packets/comments.tsx";
import { askAboutUnsaved, saveLiveCapture, useLive } from "./live-capture.ts";
import { SniffPanel } from "./sniff-panel.tsx";
import "./live.css";

export function SniffControl(): ReactNode {
  const [open, setOpen] = useState(false);
  const capture = useLive()?.capture;
  const running = capture !== undefined && capture.status.phase !== "stopped";
  const toggle = (): unknown => (running ? engine.live.stop() : setOpen(true));
  const save = capture && (() => saveLiveCapture());
  const isOpen = useWorkspace((state) => state.source !== undefined);
  useCommands({ sniff: toggle, save: save ?? (isOpen ? saveComments : undefined) });
  useLeaveGuard(Boolean(capture?.unsaved) || running, askAboutUnsaved);
  return (
    <>
      <button
        type="button"
        className={`button quiet ${running ? "tone-error" : ""}`}
        title={describeCommand("sniff")}
        onClick={toggle}
      >
        {running ? <Square fill="currentColor" /> : <RadioTower />}
        {running ? "Stop" : "Sniff"}
      </button>
      {save && (
        <button type="button" className="button quiet" title={describeCommand("save")} onClick={save}>
          <Save />
          Save
        </button>
      )}
      {open && <SniffPanel onClose={() => setOpen(false)} />}
    </>
  );
}
