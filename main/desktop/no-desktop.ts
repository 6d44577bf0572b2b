// Why the desktop app could not start, and what would let it.
import type { ChildProcess } from "node:child_process";
import { dirname, join } from "node:path";

/** The message says why, as the end of a sentence. */
export class NoDesktop extends Error {
  readonly cure: string | undefined;

  constructor(reason: string, cure?: string) {
    super(reason);
    this.cure = cure;
  }
}

/** Undefined if it ended well; otherwise the most telling line that it printed. */
export function failureOf(child: ChildProcess): Promise<string | undefined> {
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

const shellQuoted = (path: string): string => `'${path.replaceAll("'", "'\\''")}'`;

/** By Chromium's or the loader's last words. None of these turns the sandbox off. */
export function cureForStart(failure: string, binary: string): string | undefined {
  if (failure.includes("Running as root"))
    return "run zigscope as an ordinary user, as Chromium's sandbox refuses root";
  if (/SUID sandbox|No usable sandbox/.test(failure)) {
    const why = "this system keeps user namespaces from Chromium's sandbox, as Ubuntu does from 24.04 on";
    // An AppImage is mounted read-only, and without setuid.
    if (process.versions.electron && process.env.APPIMAGE)
      return `${why}. Install the deb, which has an AppArmor profile`;
    const helper = shellQuoted(join(dirname(binary), "chrome-sandbox"));
    return `${why}. Let the sandbox use its helper instead: sudo chown root ${helper} && sudo chmod 4755 ${helper}`;
  }
  const library = /shared libraries: (\S+): cannot open/.exec(failure)?.[1];
  return (
    library && `install the package that has ${library}; your distribution's Chromium brings all that Electron needs`
  );
}
