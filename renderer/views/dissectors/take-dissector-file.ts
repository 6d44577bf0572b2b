import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { openDissector } from "./open-dissector.ts";

/** Offered every file that is dropped or opened. True if it is a dissector, and so is not to be opened as a capture. */
export async function takeDissectorFile(path: string): Promise<boolean> {
  if (!/\.ts$/i.test(path)) return false;
  const { name, error } = await engine.dissectors.addFile(path);
  toast(error ?? `${name} is in force`, error !== undefined);
  if (error !== undefined) openDissector(name);
  return true;
}
