import { execFile } from "node:child_process";
import { chmod, mkdir, realpath, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { fileError } from "../../captures/capture-error.ts";
import { writeAtomically } from "../../captures/write/atomic-file.ts";

const IS_WINDOWS = process.platform === "win32";
const LAUNCHER = IS_WINDOWS ? "zigscope.bat" : "zigscope";

/** Wireshark starts its extcaps with a bare environment, so the launcher names Node and zigscope in full. */
export function launcherText(command: string[], windows = IS_WINDOWS): string {
  if (windows) {
    const quoted = (path: string): string => `"${path.replaceAll("%", "%%")}"`;
    const lines = [
      "@echo off",
      "chcp 65001 >nul",
      "set ELECTRON_RUN_AS_NODE=1",
      `${command.map(quoted).join(" ")} extcap %*`,
    ];
    return `${lines.join("\r\n")}\r\n`;
  }
  const quoted = (path: string): string => `'${path.replaceAll("'", "'\\''")}'`;
  return `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${command.map(quoted).join(" ")} extcap "$@"\n`;
}

/** The files of an AppImage are there only while it runs, and in another place each time. */
async function ownCommand(): Promise<string[]> {
  const { APPIMAGE, APPDIR } = process.env;
  if (APPIMAGE && APPDIR && process.execPath.startsWith(`${APPDIR}/`)) return [APPIMAGE];
  return [process.execPath, await realpath(process.argv[1])];
}

/** Gives the paths written. */
export async function installExtcap(folder?: string): Promise<string[]> {
  const text = launcherText(await ownCommand());
  const paths: string[] = [];
  for (const each of folder ? [folder] : await extcapFolders()) {
    const path = join(each, LAUNCHER);
    await mkdir(each, { recursive: true }).catch((error: unknown) => {
      throw fileError("write", path, error);
    });
    // A link left here by hand would lead the launcher into zigscope's own program.
    await rm(path, { force: true }).catch(() => {});
    await writeAtomically(path, (write) => write(Buffer.from(text)));
    await chmod(path, 0o755);
    paths.push(path);
  }
  return paths;
}

/** Gives the paths removed. */
export async function uninstallExtcap(folder?: string): Promise<string[]> {
  const removed: string[] = [];
  for (const path of (folder ? [folder] : await extcapFolders()).map((each) => join(each, LAUNCHER))) {
    try {
      await rm(path);
      removed.push(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw fileError("write", path, error);
    }
  }
  return removed;
}

/** The user's own folder, as tshark names it. Without tshark, both of those that Wireshark's versions have used. */
async function extcapFolders(): Promise<string[]> {
  const answer = await promisify(execFile)("tshark", ["-G", "folders"]).catch(() => undefined);
  const named = /^Personal Extcap path:\s*(.+?)\s*$/im.exec(answer?.stdout ?? "")?.[1];
  if (named) return [named];
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (IS_WINDOWS) return [join(APPDATA || join(homedir(), "AppData", "Roaming"), "Wireshark", "extcap")];
  const parents = [join(homedir(), ".local", "lib"), XDG_CONFIG_HOME || join(homedir(), ".config")];
  return parents.map((parent) => join(parent, "wireshark", "extcap"));
}
