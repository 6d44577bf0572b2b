import { engine } from "../engine/engine.ts";
import { takeKeyFile } from "../keys/take-key-file.ts";
import { mayLeaveCapture } from "../state/leaving.ts";
import { takeDeviceFile } from "../views/devices/take-device-file.ts";
import { takeDissectorFile } from "../views/dissectors/take-dissector-file.ts";
import { chooseFiles } from "./choose-files.ts";

/** Key files, device files and dissectors are added to what is open; captures replace it. */
export async function openFiles(paths: string[]): Promise<void> {
  const captures: string[] = [];
  for (const path of paths)
    if (!(await takeDissectorFile(path)) && !(await takeDeviceFile(path)) && !(await takeKeyFile(path)))
      captures.push(path);
  await openCaptures(captures);
}

export async function openCaptures(paths: string[]): Promise<void> {
  if (paths.length > 0 && (await mayLeaveCapture())) await engine.capture.open(paths);
}

export async function chooseAndOpen(): Promise<void> {
  await openFiles(await chooseFiles({ title: "Open a capture", multiple: true }));
}

export async function openSample(): Promise<void> {
  if (await mayLeaveCapture()) await engine.capture.openSample();
}
