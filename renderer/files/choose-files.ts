import type { FileChoice } from "../../main/desktop/bridge.ts";
import { toast } from "../components/toast.tsx";
import { desktop, serverUrl } from "../engine/host.ts";

const SLOW_UPLOAD_BYTES = 20e6;

export async function postToServer(path: string, parameters: Record<string, string>, body?: Blob): Promise<string> {
  const response = await fetch(serverUrl(path, parameters), { method: "POST", body });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

/** Paths that the engine may read, for files that were dropped or chosen. A browser uploads them. */
export async function enginePathsOf(files: File[]): Promise<string[]> {
  if (desktop) return desktop.pathsOf(files);
  const paths: string[] = [];
  for (const file of files) {
    if (file.size > SLOW_UPLOAD_BYTES) toast(`Sending ${file.name} to zigscope…`);
    paths.push(await postToServer("/upload", { name: file.name, ...(paths[0] && { beside: paths[0] }) }, file));
  }
  return paths;
}

/** Lets the user choose files, and gives paths that the engine may read. Empty if they cancel. */
export async function chooseFiles(choice: FileChoice): Promise<string[]> {
  if (desktop) return desktop.chooseFiles(choice);
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: choice.multiple ?? false });
  await new Promise((resolve) => {
    input.addEventListener("change", resolve);
    input.addEventListener("cancel", resolve);
    input.click();
  });
  return enginePathsOf([...(input.files ?? [])]);
}
