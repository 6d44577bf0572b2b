// From Electron 43 on, a dialog that is given no folder starts in Downloads, and no longer where the user last was.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BrowserWindow, dialog } from "electron";
import type { Storage, StoredFormat } from "../storage/stored-file.ts";
import type { FileChoice } from "./bridge.ts";

const LAST_FOLDER: StoredFormat<string> = {
  name: "folder.json",
  version: 1,
  initial: "",
  isValid: (data) => typeof data === "string",
};

function lastFolder(storage: Storage): string | undefined {
  const folder = storage.file(LAST_FOLDER).read();
  return existsSync(folder) ? folder : undefined;
}

export async function chooseFiles(window: BrowserWindow, storage: Storage, choice: FileChoice): Promise<string[]> {
  const { title, extensions, multiple } = choice;
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: lastFolder(storage),
    properties: multiple ? ["openFile", "multiSelections"] : ["openFile"],
    filters: [...(extensions ? [{ name: title, extensions }] : []), { name: "All files", extensions: ["*"] }],
  });
  if (filePaths.length > 0) storage.file(LAST_FOLDER).write(dirname(filePaths[0]));
  return filePaths;
}

/** Undefined if the user cancels. */
export async function chooseSavePath(
  window: BrowserWindow,
  storage: Storage,
  name: string,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastFolder(storage) ?? "", name),
  });
  if (canceled || !filePath) return undefined;
  storage.file(LAST_FOLDER).write(dirname(filePath));
  return filePath;
}
