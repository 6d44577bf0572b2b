import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** A change takes milliseconds, so a lock this old was left by a program that died. */
const STALE_MS = 5000;
const RETRY_MS = 2;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** False if another program has it. Where none can be made, no file can be written either, and that will say why. */
function take(lock: string): boolean {
  try {
    mkdirSync(dirname(lock), { recursive: true, mode: 0o700 });
    writeFileSync(lock, "", { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    return code !== "EEXIST" || syscall !== "open";
  }
}

function release(lock: string): boolean {
  try {
    rmSync(lock, { force: true });
    return true;
  } catch {
    return false;
  }
}

/** Runs `work` while no other zigscope does so for the same path. */
export function whileLocked<T>(path: string, work: () => T): T {
  const lock = `${path}.lock`;
  while (!take(lock)) {
    const madeAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    // A clock may also have been set back.
    if (Math.abs(Date.now() - madeAt) < STALE_MS) sleep(RETRY_MS * (0.5 + Math.random()));
    else if (!release(lock)) break;
  }
  try {
    return work();
  } finally {
    release(lock);
  }
}
