import { toast } from "../components/toast.tsx";
import { engine } from "../engine/engine.ts";

/** Offered every file that is dropped or opened. True if it is a key file, and so is not to be opened as a capture. */
export async function takeKeyFile(path: string): Promise<boolean> {
  if (!(await engine.keys.isKeyFile(path))) return false;
  // A bad key file must not keep a capture dropped with it from opening.
  await engine.keys.addFile(path).then(toast, (error: Error) => toast(error.message, true));
  return true;
}
