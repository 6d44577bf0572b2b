// Hands a capture's frames over in order and in bounded memory, each read with all that the source can tell.
import { totalmem } from "node:os";
import { framesNeedingKeys } from "../../analysis/keys/undecrypted-frames.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import { type DecodingOptions, newCapture } from "../decoding-options.ts";
import { readInto, warnOfLimits, warnOfUndecryptedFrames } from "./inputs.ts";
import type { Source } from "./sources.ts";

/** A file up to this size is held whole. A larger one is read twice, first only to learn its keys and devices. */
const HELD_BYTES = Math.min(2 ** 30, totalmem() / 8);
/** What cannot be read twice is held up to this many frames; a key heard later than that does not reach back. */
const HELD_FRAMES = 8_000_000;
const BATCH_FRAMES = 200_000;
/** A pipe is live, and its frames are wanted now, when it has kept us waiting this long in all. */
const LIVE_AFTER_MS = 500;

/** Thrown to end the reading. */
const ENOUGH = Symbol("enough frames");

/**
 * `handle` gets the capture each time that it holds frames not yet handed over: `first` to `count`. Reading ends soon
 * after `lastFrame`.
 */
export async function inBatches(
  source: Source,
  decoding: DecodingOptions,
  handle: (capture: Capture) => Promise<void>,
  lastFrame = Number.POSITIVE_INFINITY,
): Promise<void> {
  const capture = newCapture(decoding);
  const held = (): number => capture.count - capture.first + 1;
  const isLarge = source.size !== undefined && source.size > HELD_BYTES && lastFrame > HELD_FRAMES;
  if (isLarge) {
    const forget = (): void => {
      capture.settle();
      capture.release();
    };
    await readInto(capture, source, () => (held() >= BATCH_FRAMES ? forget() : undefined), true);
    capture.settle();
    capture.release(1);
  }

  let undecrypted = 0;
  let secured = 0;
  const handOver = async (): Promise<void> => {
    capture.settle();
    await handle(capture);
    undecrypted += framesNeedingKeys(capture);
    secured += capture.securedFrames;
    capture.release();
  };
  const { input } = source;
  const paced = typeof input === "string" ? input : { ...input, stream: whileWaiting(input.stream, handOver) };
  try {
    await readInto(capture, { ...source, input: paced }, () => {
      if (capture.count >= lastFrame) throw ENOUGH;
      return held() >= (isLarge ? BATCH_FRAMES : HELD_FRAMES) ? handOver() : undefined;
    });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  } finally {
    await handOver();
  }
  // What was read past the last frame wanted would be counted too.
  if (capture.count > lastFrame) return;
  warnOfLimits(capture, source);
  warnOfUndecryptedFrames(source, undecrypted, secured);
}

/** Passes a stream on, and calls `idle` between chunks whenever the waits for them have added up. */
async function* whileWaiting(stream: AsyncIterable<Uint8Array>, idle: () => Promise<void>): AsyncGenerator<Uint8Array> {
  const chunks = stream[Symbol.asyncIterator]();
  let remainingMs = LIVE_AFTER_MS;
  try {
    for (;;) {
      const next = chunks.next();
      const start = performance.now();
      let timer: NodeJS.Timeout | undefined;
      const tired = new Promise<undefined>((resolve) => {
        timer = setTimeout(() => resolve(undefined), remainingMs);
      });
      const prompt = await Promise.race([next, tired]).finally(() => clearTimeout(timer));
      remainingMs = prompt ? Math.max(1, remainingMs - (performance.now() - start)) : LIVE_AFTER_MS;
      if (!prompt) await idle();
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  } finally {
    await chunks.return?.();
  }
}
