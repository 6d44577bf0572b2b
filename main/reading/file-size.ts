import { type Stats, statSync } from "node:fs";

/** A smaller file is read in less time than a second thread would save. */
export const LARGE_FILE_BYTES = 8 * 2 ** 20;

export function statusOf(path: string): Stats | undefined {
  try {
    return path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

/** Undefined for a pipe, and for anything else that is no plain file. */
export function sizeOf(path: string): number | undefined {
  const status = statusOf(path);
  return status?.isFile() ? status.size : undefined;
}

export const isLarge = (size = 0): boolean => size >= LARGE_FILE_BYTES;
