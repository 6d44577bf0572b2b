import { type FormEvent, type ReactNode, useId, useRef, useState } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import { Dialog } from "../../components/dialog.tsx";
import { toast } from "../../components/toast.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useCommands } from "../../state/commands.ts";
import { selectFrame, showFrame, travel, useSelection } from "../../state/selection.ts";
import { changeSettings } from "../../state/settings.ts";
import { useTimeReference } from "../../state/time-format.ts";
import { useListState } from "./list-state.ts";

/** The commands that act on the selected frame or move from it, in whichever view. */
export function FrameCommands(): ReactNode {
  const [asking, setAsking] = useState(false);
  const pending = useRef<Promise<unknown>>(Promise.resolve());

  // In turn, since each starts from where the one before arrived.
  const move = (find: (from: number | undefined) => Promise<number | undefined>, otherwise?: string) => (): void => {
    const step = async (): Promise<void> => {
      const frame = await find(useSelection.getState().frame);
      if (frame) selectFrame(frame);
      else if (otherwise) toast(otherwise);
    };
    pending.current = pending.current.then(step, step);
  };
  const withFrame = (run: (frame: number) => unknown) => (): unknown => {
    const { frame } = useSelection.getState();
    return frame ? run(frame) : toast("Select a frame first.");
  };

  useCommands({
    goTo: () => setAsking(true),
    nextFrame: move((from) => engine.packets.neighbour(from, 1)),
    previousFrame: move((from) => engine.packets.neighbour(from, -1)),
    firstFrame: move(() => engine.packets.neighbour(undefined, 1)),
    lastFrame: move(() => engine.packets.neighbour(undefined, -1)),
    nextMark: move((from) => engine.packets.nextMark(from, 1), "No frame that is shown is marked."),
    previousMark: move((from) => engine.packets.nextMark(from, -1), "No frame that is shown is marked."),
    mark: useListState((state) => state.selected)
      ? () => engine.packets.toggleMark(undefined)
      : withFrame(engine.packets.toggleMark),
    unmarkAll: () => engine.packets.clearMarks(),
    timeReference: withFrame(toggleTimeReference),
    back: () => travel("back"),
    forward: () => travel("forward"),
  });
  return asking && <GoToFrame onClose={() => setAsking(false)} />;
}

async function toggleTimeReference(frame: number): Promise<void> {
  if (useTimeReference.getState().frame === frame) return useTimeReference.setState({}, true);
  useTimeReference.setState({ frame, time: await engine.packets.timeOf(frame) });
  changeSettings({ timeFormat: "relative" });
}

function GoToFrame({ onClose }: { onClose(): void }): ReactNode {
  const frames = useWorkspace((state) => state.frames);
  const [text, setText] = useState("");
  const form = useId();
  const frame = Number(text.replace(/[, ]/g, ""));
  const valid = Number.isInteger(frame) && frame >= 1 && frame <= frames;
  const go = (event: FormEvent): void => {
    event.preventDefault();
    onClose();
    showFrame(frame);
  };
  const button = (
    <button type="submit" form={form} className="button primary" disabled={!valid}>
      Go
    </button>
  );
  return (
    <Dialog title="Go to frame" width={300} onClose={onClose} footer={button}>
      <form id={form} className="view" onSubmit={go}>
        <input
          className="input"
          aria-label="Frame number"
          inputMode="numeric"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </form>
      <p className={text && !valid ? "tone-error" : "muted"}>Frames run from 1 to {grouped(frames)}.</p>
    </Dialog>
  );
}
