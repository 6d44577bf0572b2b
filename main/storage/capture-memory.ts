// What is remembered of each capture that the user has worked on: a small file in `captures/`, never the capture itself.

import { createHash } from "node:crypto";
import { join } from "node:path";
import type { Capture } from "../../analysis/store/capture.ts";
import type { Storage, StoredFile } from "./stored-file.ts";
import { isTextList } from "./stored-file.ts";

/** A change to one frame's comments that its file does not have yet. */
export interface CommentEdit {
  was: readonly string[];
  now: readonly string[];
}

export interface CaptureMemory {
  /** The last frame when this was written. A file with another time there is another capture. */
  last: { frame: number; time: number };
  /** Runs of frames, both ends included. */
  marks: [number, number][];
  comments: Record<number, CommentEdit>;
  filter?: string;
  view?: string;
}

function isValid(data: unknown): data is CaptureMemory {
  const { last, marks, comments, filter = "", view = "" } = Object(data);
  const isFrame = (frame: number): boolean => Number.isInteger(frame) && frame >= 0 && frame <= last.frame;
  return (
    Number.isInteger(last?.frame) &&
    Number.isFinite(last.time) &&
    isTextList([filter, view]) &&
    Array.isArray(marks) &&
    marks.every((run) => Array.isArray(run) && run.length === 2 && run.every(isFrame)) &&
    comments instanceof Object &&
    Object.entries<CommentEdit>(comments).every(
      ([frame, edit]) => isFrame(Number(frame)) && isTextList(edit?.was) && isTextList(edit.now),
    )
  );
}

export const lastFrameOf = (capture: Capture): CaptureMemory["last"] => ({
  frame: capture.count,
  time: capture.timeOf(capture.count) || 0,
});

/** A saved file holds times to the microsecond, where a sniffer may have given more. */
const SAME_TIME_S = 2e-6;

/**
 * A capture is known by its files' names and its first frame, and so also when it was moved, uploaded, saved with its
 * comments, or has grown. Captures that agree in these take numbered files.
 */
export function memoryOf(storage: Storage, names: string[], capture: Capture): StoredFile<CaptureMemory> {
  const { buffer, start, end } = capture.frame(1);
  const id = createHash("sha256").update(JSON.stringify(names)).update(buffer.subarray(start, end)).digest("hex");
  for (let copy = 1; ; copy++) {
    const file = storage.file({
      name: join("captures", `${id.slice(0, 20)}-${copy}.json`),
      version: 1,
      initial: { last: lastFrameOf(capture), marks: [], comments: {} },
      isValid,
    });
    const { frame, time } = file.read().last;
    if (frame >= 1 && frame <= capture.count && Math.abs((capture.timeOf(frame) || 0) - time) < SAME_TIME_S)
      return file;
  }
}

export function* framesOfRanges(ranges: CaptureMemory["marks"]): Generator<number> {
  for (const [from, to] of ranges) for (let frame = from; frame <= to; frame++) yield frame;
}

export function rangesOfFrames(frames: Iterable<number>): CaptureMemory["marks"] {
  const ranges: CaptureMemory["marks"] = [];
  for (const frame of Uint32Array.from(frames).sort()) {
    const range = ranges.at(-1);
    if (range?.[1] === frame - 1) range[1] = frame;
    else ranges.push([frame, frame]);
  }
  return ranges;
}
