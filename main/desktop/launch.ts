// Starts the desktop app from the command line, where Electron may be missing or unable to run.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { LaunchOptions } from "../api/context.ts";
import { projectFile } from "../project-files.ts";
import { downloadElectron } from "./electron-download.ts";
import { cureForStart, failureOf, NoDesktop } from "./no-desktop.ts";

/** An Electron that fails within this never showed a window. */
const START_MS = 15_000;

export const hasDisplay = (): boolean =>
  process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Run by a package's launcher, whose Node is the app's own Electron. */
export const isPackaged = (): boolean => process.versions.electron !== undefined && projectFile().endsWith(".asar");

async function electronPath(tell: (message: string) => void): Promise<string> {
  if (isPackaged()) return process.execPath;
  if (process.env.ELECTRON_BINARY) return process.env.ELECTRON_BINARY;
  let folder: string;
  try {
    folder = dirname(createRequire(projectFile("package.json")).resolve("electron/package.json"));
  } catch {
    throw new NoDesktop(
      "Electron is not installed",
      'run "npm install electron" beside zigscope, or set ELECTRON_BINARY',
    );
  }
  const pointer = join(folder, "path.txt");
  const binary = (): string => join(folder, "dist", readFileSync(pointer, "utf8"));
  if (!existsSync(pointer) || !existsSync(binary())) await downloadElectron(folder, tell);
  return binary();
}

/** Settles when the user closes the app. Rejects with `NoDesktop` if it cannot start. */
export async function runDesktopApp(options: LaunchOptions, tell: (message: string) => void): Promise<void> {
  if (!hasDisplay()) throw new NoDesktop("there is no display");
  if (options.files.includes("-")) throw new NoDesktop("it cannot read standard input");
  const binary = await electronPath(tell);
  const flags = (["key", "keys", "devices", "dissector"] as const).flatMap((name) =>
    options[name].map((value) => `--${name}=${value}`),
  );
  const app = isPackaged() ? [] : [projectFile("dist", "desktop.cjs")];
  const started = Date.now();
  const child = spawn(binary, [...app, ...flags, ...options.files], {
    // Some editors' terminals set this, and it turns Electron into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let stopped = false;
  const stop = (): void => {
    stopped = true;
    child.kill();
  };
  process.once("SIGTERM", stop).once("SIGINT", stop);
  const failure = await failureOf(child);
  process.off("SIGTERM", stop).off("SIGINT", stop);
  if (!failure || stopped) return;
  throw Date.now() - started < START_MS
    ? new NoDesktop(`Electron did not start (${failure})`, cureForStart(failure, binary))
    : new Error(`The app stopped: ${failure}`);
}
