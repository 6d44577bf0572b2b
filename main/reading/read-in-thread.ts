// The main thread's end of the reading thread, a fast path for large files.
import type { Capture } from "../../analysis/store/capture.ts";
import { FramePage } from "../../analysis/store/frame-page.ts";
import { CaptureError, NotCaptureError } from "../../captures/capture-error.ts";
import type { CaptureInfo, CaptureReceiver } from "../../captures/receiver.ts";
import type { Metadata, PageRequest, ReadPage, Refusal } from "./messages.ts";
import { readerOf } from "./reader-thread.ts";

/** Enough to ride out either thread's slow moments: about 10 MB. */
const PAGES_AHEAD = 16;
const MOST_KEYS = 16;

export type MetadataReceiver = Omit<CaptureReceiver, "frame">;

/**
 * Gives an empty capture what `readCapture` and `append` would, with the reading thread to read and decrypt. The capture
 * may be released in `afterChunk`. A function for it is called only once the file has proved to be a capture.
 */
export async function readInThread(
  path: string,
  into: Capture | (() => Capture),
  receiver: MetadataReceiver,
  signal?: AbortSignal,
): Promise<CaptureInfo> {
  const { worker, pages } = readerOf(path);
  let capture = typeof into === "function" ? undefined : into;
  const request = (count: number): void =>
    worker.postMessage({ pages: count, keys: capture ? likeliestKeys(capture) : [] } satisfies PageRequest);

  try {
    // The first pages may bring the key, so the reader's lead starts small.
    request(1);
    let lead = 1;
    for await (const [read] of pages) {
      signal?.throwIfAborted();
      if (!capture && read.contents.count === 0 && read.end && "refusal" in read.end) throw errorOf(read.end);
      capture ??= typeof into === "function" ? into() : into;
      take(read, capture, receiver);
      request(lead++ < PAGES_AHEAD ? 2 : 1);
      await receiver.afterChunk?.(read.progress);
      if (read.end && "info" in read.end) return read.end.info;
      if (read.end) throw errorOf(read.end);
    }
    throw new Error("The reader stopped before the end of the file");
  } finally {
    void worker.terminate();
  }
}

const errorOf = ({ refusal, isNotCapture }: Refusal): CaptureError =>
  isNotCapture ? new NotCaptureError(refusal) : new CaptureError(refusal);

/** Those that have opened the most frames, and then the latest to come. */
function likeliestKeys(capture: Capture): PageRequest["keys"] {
  return capture.knowledge.keyring.keys
    .filter(({ entry, nwkFrames }) => nwkFrames > 0 || entry.kind !== "link")
    .sort((a, b) => b.nwkFrames - a.nwkFrames || b.id - a.id)
    .slice(0, MOST_KEYS)
    .map(({ id, entry }) => ({ id, bytes: entry.bytes }));
}

function take({ contents, decrypted, metadata }: ReadPage, capture: Capture, receiver: MetadataReceiver): void {
  const first = capture.count + 1;
  const dissectUpTo = capture.appendPage(new FramePage(contents), decrypted);
  for (const entry of metadata) {
    dissectUpTo(entry.row);
    if ("dropped" in entry) capture.droppedBefore.set(first + entry.row, entry.dropped);
    else pass(entry, receiver);
  }
  dissectUpTo(contents.count);
}

function pass(entry: Exclude<Metadata, { dropped: number }>, receiver: MetadataReceiver): void {
  if ("key" in entry) receiver.key?.(entry.key);
  else if ("address" in entry) receiver.address?.(entry.address);
  else if ("name" in entry) receiver.name?.(entry.name);
  else if ("comment" in entry) receiver.comment?.(entry.comment);
  else receiver.warning(entry.warning);
}
