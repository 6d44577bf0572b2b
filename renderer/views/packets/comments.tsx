import { type FormEvent, type ReactNode, useId, useState } from "react";
import { create } from "zustand";
import { counted } from "../../../dissectors/notation.ts";
import { ask, Dialog } from "../../components/dialog.tsx";
import { toast, toastError } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { nameAfterCapture, saveFromEngine } from "../../files/save-file.ts";
import { saveLiveCapture } from "../../live/live-capture.ts";

/** In place of a frame's number. */
export const WHOLE_CAPTURE = 0;

const useEditing = create<{ editing?: { frame: number; comments: readonly string[] } }>(() => ({}));
const close = (): void => useEditing.setState({ editing: undefined });

export async function editComments(frame: number): Promise<void> {
  useEditing.setState({ editing: { frame, comments: await engine.notes.comments(frame) } });
}

/** Into the capture's own file if it is pcapng, or else into a copy that is. False if the user cancels. */
export async function saveComments(): Promise<boolean> {
  const { unsaved, isAtRisk } = await engine.notes.state();
  if (unsaved === 0 && !isAtRisk) toast("The file has every comment already.");
  else if (await engine.notes.save()) toast(`Saved ${counted(unsaved, "comment")} in the file`);
  else {
    const saved = await saveFromEngine(nameAfterCapture("commented.pcapng"), engine.notes.saveAs);
    if (!saved) return false;
    toast(`${["Saved a copy with the comments", ...saved.result].join("; ")}.`);
  }
  return true;
}

/** Whether the capture may be closed. Only one that cannot be remembered, as it came from no file, needs a question. */
export async function askAboutNotes(): Promise<boolean> {
  if (!(await engine.notes.state()).isAtRisk) return true;
  const message = "This capture's marks and comments are kept nowhere yet.";
  const answer = await ask("Save the marks and comments?", message, ["Discard", "Save"]);
  if (answer === "Discard") await engine.notes.discard();
  if (answer !== "Save") return answer === "Discard";
  const isLive = (await engine.live.state()).capture !== undefined;
  return (isLive ? saveLiveCapture(true) : saveComments()).catch((error: unknown) => {
    toastError(error);
    return false;
  });
}

export function CommentDialog(): ReactNode {
  const { editing } = useEditing();
  return editing && <CommentForm {...editing} />;
}

function CommentForm({ frame, comments }: { frame: number; comments: readonly string[] }): ReactNode {
  const initial = comments.length > 0 ? [...comments] : [""];
  const [texts, setTexts] = useState(initial);
  const form = useId();
  const keep = async (event?: FormEvent): Promise<void> => {
    event?.preventDefault();
    await engine.notes.setComments(frame, texts);
    close();
  };
  const leave = async (): Promise<void> => {
    const isChanged = texts.some((text, at) => text !== initial[at]);
    const answer = isChanged ? await ask("Keep the comment?", "It has been changed.", ["Discard", "Keep"]) : "Discard";
    if (answer === "Keep") await keep();
    else if (answer === "Discard") close();
  };
  const footer = (
    <>
      <button type="button" className="button" onClick={close}>
        Cancel
      </button>
      <button type="submit" form={form} className="button primary" title="Ctrl+Enter">
        OK
      </button>
    </>
  );
  const title = frame === WHOLE_CAPTURE ? "Comment on the capture" : `Comment on frame ${frame}`;
  return (
    <Dialog title={title} onClose={leave} footer={footer}>
      <form id={form} className="comment-form" onSubmit={keep}>
        {texts.map((text, at) => (
          <textarea
            // biome-ignore lint/suspicious/noArrayIndexKey: none is added or removed while the dialog is open
            key={at}
            className="input"
            aria-label={texts.length > 1 ? `Comment ${at + 1}` : "Comment"}
            rows={4}
            value={text}
            onChange={(event) => setTexts(texts.with(at, event.target.value))}
            onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && keep()}
          />
        ))}
      </form>
      <p className="muted">An empty comment is removed. The file itself changes only when you save.</p>
    </Dialog>
  );
}
