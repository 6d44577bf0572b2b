// Starts the desktop app from the command line, where Electron may be missing or unable to run.
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { LaunchOptions } from "../api/context.ts";
import { projectFile } from "../project-files.ts";

/** The message says why, as the end of a sentence. */
export class NoDesktop extends Error {}

/** A download gets this long to bring its first byte, and then this long between bytes. */
const [FIRST_BYTE_MS, STALL_MS] = [6000, 60_000];
/** An Electron that fails within this never showed a window. */
const START_MS = 15_000;

export const hasDisplay = (): boolean =>
  process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Undefined if it ended well; otherwise the most telling line that it printed. */
function failureOf(child: ChildProcess): Promise<string | undefined> {
  let complaints = "";
  child.stderr?.on("data", (chunk) => {
    complaints = (complaints + chunk).slice(-8000);
  });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("close", (code, signal) => {
      const lines = complaints.split("\n").filter((line) => line.trim() !== "");
      const line =
        lines.find((each) => each.includes("FATAL")) ?? lines.find((each) => /error/i.test(each)) ?? lines[0];
      resolve(
        code === 0
          ? undefined
          : (line?.replace(/^\[.*?\] /, "").trim() ?? `it ended with ${signal ?? `status ${code}`}`),
      );
    });
  });
}

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isDirectory()
      ? readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0)
      : stats.size;
  } catch {
    return 0;
  }
}

/** Electron's installer says nothing while a network drops its packets, so we watch its temporary folder. */
async function download(packageFolder: string): Promise<void> {
  const temporary = mkdtempSync(join(tmpdir(), "zigscope-electron-"));
  const child = spawn(process.execPath, [join(packageFolder, "install.js")], {
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary, TMP: temporary },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let size = 0;
  let deadline = Date.now() + FIRST_BYTE_MS;
  const watch = setInterval(() => {
    const now = sizeOf(temporary);
    if (now !== size || existsSync(join(packageFolder, "dist"))) deadline = Date.now() + STALL_MS;
    size = now;
    if (Date.now() > deadline) child.kill();
  }, 250);
  const failure = await failureOf(child);
  clearInterval(watch);
  rmSync(temporary, { recursive: true, force: true });
  if (failure) throw new NoDesktop(`Electron could not be downloaded (${child.killed ? "no answer" : failure})`);
}

async function electronPath(tell: (message: string) => void): Promise<string> {
  if (process.env.ELECTRON_BINARY) return process.env.ELECTRON_BINARY;
  let folder: string;
  try {
    folder = dirname(createRequire(projectFile("package.json")).resolve("electron/package.json"));
  } catch {
    throw new NoDesktop("Electron is not installed");
  }
  const pointer = join(folder, "path.txt");
  const binary = (): string => join(folder, "dist", readFileSync(pointer, "utf8"));
  if (!existsSync(pointer) || !existsSync(binary())) {
    tell("Downloading Electron, which happens once…");
    await download(folder);
  }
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
  const started = Date.now();
  const child = spawn(binary, [projectFile("dist", "desktop.cjs"), ...flags, ...options.files], {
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
    ? new NoDesktop(`Electron did not start (${failure})`)
    : new Error(`The app stopped: ${failure}`);
}
