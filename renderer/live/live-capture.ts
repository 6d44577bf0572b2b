import { counted } from "../../dissectors/notation.ts";
import type { LiveState } from "../../main/api/live.ts";
import { ask } from "../components/dialog.tsx";
import { toast, toastError } from "../components/toast.tsx";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { captureName, saveFromEngine } from "../files/save-file.ts";

export const useLive = (): LiveState | undefined => useQuery(engine.live.state).data;

export function sizeText(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** False if the user cancels. */
export async function saveLiveCapture(stopFirst = false): Promise<boolean> {
  const { capture } = await engine.live.state();
  if (!capture) return false;
  const saved = await saveFromEngine(captureName(capture.startedAt), async (path) => {
    if (stopFirst) await engine.live.stop();
    return engine.live.save(path);
  });
  if (saved) toast(`Saved ${counted(saved.result, "frame")}`);
  return saved !== undefined;
}

/** Whether the live capture may be closed. */
export async function askAboutUnsaved(): Promise<boolean> {
  const { capture } = await engine.live.state();
  if (!capture?.unsaved) return true;
  const message = `${counted(capture.unsaved, "frame")} ${capture.unsaved === 1 ? "has" : "have"} not been saved.`;
  const answer = await ask("Save the live capture?", message, ["Discard", "Save"]);
  if (answer === "Discard") await engine.live.discard();
  if (answer !== "Save") return answer === "Discard";
  return saveLiveCapture(true).catch((error: unknown) => {
    toastError(error);
    return false;
  });
}
