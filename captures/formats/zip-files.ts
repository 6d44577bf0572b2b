import { openSource } from "../byte-source.ts";
import { ByteWindow } from "../byte-window.ts";
import { LIMITS } from "../limits.ts";
import { type FileBeside, isNamedAsCapture, mayHoldKeysOrDevices } from "../receiver.ts";
import { filesOf, wholeOf } from "./archives.ts";
import { contentsOf } from "./unpacking.ts";

/** The files of a ZIP archive that may hold keys or list devices, and whether any other is named as a capture or a log. */
export async function smallFilesOfZip(path: string): Promise<{ files: FileBeside[]; hasOthers: boolean }> {
  const input = new ByteWindow(await openSource(path));
  const files: FileBeside[] = [];
  let hasOthers = false;
  let room: number = LIMITS.heldFilesBytes;
  try {
    for await (const [name, file] of filesOf(input, await contentsOf(input, "ZIP", () => {}))) {
      hasOthers ||= isNamedAsCapture(name) || name.endsWith(".log");
      const bytes = mayHoldKeysOrDevices(name) ? await wholeOf(file, room) : undefined;
      room -= bytes?.length ?? 0;
      if (bytes) files.push({ name, bytes });
    }
  } finally {
    input.source.close();
  }
  return { files, hasOthers };
}
