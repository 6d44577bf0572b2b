import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { MAX_FILE_LENGTH } from "../../analysis/user-dissectors/definition-error.ts";
import { fileError } from "../../captures/capture-error.ts";
import type { Storage, StoredFormat } from "./stored-file.ts";

export interface StoredDissector {
  /** Such as `acme.ts`. */
  name: string;
  /** The last good version. */
  applied?: string;
  /** What has been typed since, right or wrong. */
  draft?: string;
  off?: true;
}

const isTextOrAbsent = (value: unknown): boolean => value === undefined || typeof value === "string";

export const STORED_DISSECTORS: StoredFormat<StoredDissector[]> = {
  name: "dissectors.json",
  version: 1,
  initial: [],
  isValid: (data): data is StoredDissector[] =>
    Array.isArray(data) &&
    data.every((each) => typeof each?.name === "string" && isTextOrAbsent(each.applied) && isTextOrAbsent(each.draft)),
};

export const storedIn = (storage: Storage): StoredDissector[] => storage.file(STORED_DISSECTORS).read();

/** Reads no more than is needed to find the file too long, since it may be a capture named by mistake. */
export async function readDissectorText(path: string): Promise<string> {
  try {
    const bytes = await buffer(createReadStream(path, { end: 4 * MAX_FILE_LENGTH }));
    // Windows PowerShell writes UTF-16.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  } catch (error) {
    throw fileError("read", path, error);
  }
}
