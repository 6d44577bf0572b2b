// A file of JSON records that is read a few kilobytes at a time, so that its size costs nothing at start-up.
//
//   00004009 00004f21 …      where each bucket begins, and the last ends, as 8 hexadecimal digits and a space
//   {"about":{…},"prefix 00158d":"Jennic Ltd"}      a line for each bucket: the records whose keys hash to it
import { existsSync, openSync, readSync } from "node:fs";
import type { RecordStore } from "../../dissectors/zcl/catalogue-records.ts";

const BUCKETS = 2048;
const OFFSET_BYTES = 9;

/** FNV-1a. */
function bucketOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash >>> 8) % BUCKETS;
}

export function packRecords(records: Map<string, unknown>): string {
  const buckets = Array.from({ length: BUCKETS }, (): Record<string, unknown> => ({}));
  for (const [key, record] of records) buckets[bucketOf(key)][key] = record;
  const lines = buckets.map((bucket) => `\n${JSON.stringify(bucket)}`);
  const offsets = [(BUCKETS + 1) * OFFSET_BYTES];
  for (const line of lines) offsets.push(offsets[offsets.length - 1] + Buffer.byteLength(line));
  return offsets.map((offset) => `${offset.toString(16).padStart(OFFSET_BYTES - 1, "0")} `).join("") + lines.join("");
}

/** The file is opened at the first look-up. If it is not there, there are no records. */
export function recordsIn(path: () => string): RecordStore {
  const buckets = new Map<number, Record<string, unknown>>();
  let file: number | null | undefined;

  function readBucket(descriptor: number, bucket: number): Record<string, unknown> {
    const read = (start: number, end: number): string => {
      const bytes = Buffer.alloc(end - start);
      return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, bytes.length, start));
    };
    try {
      const [start, end] = read(bucket * OFFSET_BYTES, (bucket + 2) * OFFSET_BYTES).split(" ");
      return JSON.parse(read(Number.parseInt(start, 16), Number.parseInt(end, 16)));
    } catch {
      throw new Error(`${path()} is damaged; install zigscope again`);
    }
  }

  return (key) => {
    if (file === undefined) file = existsSync(path()) ? openSync(path(), "r") : null;
    if (file === null) return undefined;
    const bucket = bucketOf(key);
    const records = buckets.get(bucket) ?? readBucket(file, bucket);
    buckets.set(bucket, records);
    return Object.hasOwn(records, key) ? records[key] : undefined;
  };
}
