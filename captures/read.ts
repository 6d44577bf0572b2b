import { type ByteSource, openSource } from "./byte-source.ts";
import { ByteWindow } from "./byte-window.ts";
import { fileError } from "./capture-error.ts";
import { readAnyFormat } from "./formats/detect.ts";
import { FrameOutput } from "./frame-output.ts";
import type { CaptureInfo, CaptureInput, CaptureReceiver } from "./receiver.ts";

export type { CaptureInfo, CaptureInput, CaptureReceiver } from "./receiver.ts";

/** How long a pipe's first frames may wait for the evidence on their trailer. */
const LONGEST_HOLD_MS = 250;

/**
 * Reads a capture in any known format, recognised by its content. Rejects with a `CaptureError` when it cannot be read, and
 * with the signal's reason when aborted.
 */
export async function readCapture(
  input: CaptureInput,
  receiver: CaptureReceiver,
  signal?: AbortSignal,
): Promise<CaptureInfo> {
  const source = await openSource(input);
  const output = new FrameOutput(receiver, source.name);
  let bytesRead = 0;
  const afterChunk = (): void | Promise<void> => receiver.afterChunk?.({ bytesRead, bytesTotal: source.size });

  const paced: ByteSource = {
    ...source,
    async pause(): Promise<void> {
      await afterChunk();
      await new Promise(setImmediate);
      signal?.throwIfAborted();
    },
    async read(buffer: Uint8Array, offset: number): Promise<number> {
      if (bytesRead > 0) await afterChunk();
      signal?.throwIfAborted();
      const reading = source.read(buffer, offset).catch((error: unknown) => {
        throw fileError("read", source.name, error);
      });
      if (source.piped && output.heldSince !== undefined) {
        const remainingMs = output.heldSince + LONGEST_HOLD_MS - performance.now();
        if (!(await settlesWithin(reading, remainingMs))) {
          output.release();
          await afterChunk();
        }
      }
      const length = await (signal ? unlessAborted(reading, signal) : reading);
      bytesRead += length;
      return length;
    },
  };

  try {
    const info = output.finish(await readAnyFormat(new ByteWindow(paced), output));
    await afterChunk();
    return info;
  } finally {
    source.close();
  }
}

function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.max(0, milliseconds), false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
