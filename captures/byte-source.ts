import { open } from "node:fs/promises";
import { fileError } from "./capture-error.ts";
import type { CaptureInput } from "./receiver.ts";

export interface ByteSource {
  name: string;
  size: number | undefined;
  /** Bytes may be slow in coming. */
  piped: boolean;
  /** Fills `buffer` from `offset` with what is at hand, and says how much that was: 0 at the end. */
  read(buffer: Uint8Array, offset: number): Promise<number>;
  /** Gives the receiver its turn when there is nothing to read. */
  pause?(): Promise<void>;
  close(): void;
}

export function openSource(input: CaptureInput): Promise<ByteSource> | ByteSource {
  return typeof input === "string" ? fileSource(input) : streamSource(input.name, input.stream);
}

async function fileSource(path: string): Promise<ByteSource> {
  const fail = (error: unknown): never => {
    throw fileError("read", path, error);
  };
  const file = await open(path).catch(fail);
  const stats = await file.stat().catch(fail);
  return {
    name: path,
    size: stats.isFile() ? stats.size : undefined,
    piped: !stats.isFile(),
    read: (buffer, offset) => file.read(buffer, offset, buffer.length - offset, null).then((r) => r.bytesRead, fail),
    close: () => void file.close().catch(() => {}),
  };
}

export function streamSource(name: string, stream: AsyncIterable<Uint8Array>): ByteSource {
  const chunks = stream[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    name,
    size: undefined,
    piped: true,
    async read(buffer: Uint8Array, offset: number): Promise<number> {
      while (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) return 0;
        rest = next.value;
      }
      const length = Math.min(rest.length, buffer.length - offset);
      buffer.set(rest.subarray(0, length), offset);
      rest = rest.subarray(length);
      return length;
    },
    // Not awaited: a stream that is waiting for data answers only when some comes.
    close: () => void Promise.resolve(chunks.return?.()).catch(() => {}),
  };
}
