import { statSync } from "node:fs";

/** A smaller file is read in less time than a second thread would save. */
export const LARGE_FILE_BYTES = 8 * 2 ** 20;

export function isLargeFile(path: string): boolean {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    return status?.isFile() === true && status.size >= LARGE_FILE_BYTES;
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}
