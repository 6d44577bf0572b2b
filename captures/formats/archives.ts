import { createGunzip } from "node:zlib";
import type { UnzipFile } from "fflate";
import { streamSource } from "../byte-source.ts";
import { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS, MIB } from "../limits.ts";

/** Deflate expands at most 1,032 times, so one piece cannot unpack to much. */
const PIECE_BYTES = 16_384;
/** An .isd holds its frames in event.log; people also zip captures to attach them to a bug report. */
const CAPTURE_NAME = /(^|\/)[^./][^/]*\.(pcapng|pcap|cap|dcf|psd|cubx|isd|log|txt)(\.gz)?$/i;

/** Takes the next piece of an archive, or its end, and adds what that unpacks to `unpacked`. Throws on damage. */
type Unpack = (piece: Uint8Array | undefined, unpacked: Uint8Array[]) => void | Promise<void>;

export function openGzip(input: ByteWindow, output: FrameOutput): ByteWindow {
  const gunzip = createGunzip({ chunkSize: 4 * PIECE_BYTES });
  const unpack: Unpack = (piece, unpacked) =>
    new Promise((resolve, reject) => {
      gunzip.removeAllListeners("data").on("data", (chunk: Buffer) => unpacked.push(chunk));
      gunzip.removeAllListeners("error").on("error", reject);
      gunzip.removeAllListeners("close").on("close", resolve);
      if (gunzip.destroyed) resolve();
      else if (piece) gunzip.write(piece, (error) => (error ? reject(error) : resolve()));
      else gunzip.end();
    });
  return windowOn(input, unpackAll(input, output, "gzip", unpack));
}

/** Opens the first file in the archive that is named like a capture. */
export async function openZip(input: ByteWindow, output: FrameOutput): Promise<ByteWindow> {
  const { Unzip, UnzipInflate } = await import("fflate");
  if ((await input.need(8)) && input.bytes[input.start + 6] & 1)
    throw new CaptureError(`${input.name} is a ZIP archive with a password: unpack it first`);
  let chosen: UnzipFile | undefined;
  let sink: Uint8Array[] = [];
  let othersNamed = false;
  const unzip = new Unzip((file) => {
    const isCapture = CAPTURE_NAME.test(file.name) && !/readme/i.test(file.name);
    if (isCapture && chosen && !othersNamed) {
      othersNamed = true;
      output.warning(`the archive holds more than one capture; only ${JSON.stringify(chosen.name)} was read`);
    }
    if (!isCapture || chosen) return;
    chosen = file;
    file.ondata = (error, data) => {
      if (error) throw error;
      sink.push(data);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  const unpack: Unpack = (piece, unpacked) => {
    sink = unpacked;
    // fflate keeps hold of what it is given.
    unzip.push(new Uint8Array(piece ?? []), piece === undefined);
    if (!piece && !chosen) throw new CaptureError(`${input.name} is a ZIP archive with no capture in it`);
  };
  return windowOn(input, unpackAll(input, output, "ZIP", unpack));
}

function windowOn(archive: ByteWindow, chunks: AsyncIterable<Uint8Array>): ByteWindow {
  return new ByteWindow({ ...streamSource(archive.name, chunks), piped: false }, archive);
}

async function* unpackAll(
  input: ByteWindow,
  output: FrameOutput,
  format: string,
  unpack: Unpack,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  const pieces = input.pieces(PIECE_BYTES);
  for (let ended = false; !ended; ) {
    const { value: piece } = await pieces.next();
    const unpacked: Uint8Array[] = [];
    let fault: Error | undefined;
    try {
      await unpack(piece, unpacked);
    } catch (error) {
      if (error instanceof CaptureError) throw error;
      fault = error as Error;
    }
    for (const chunk of unpacked) {
      total += chunk.length;
      if (total > Math.max(LIMITS.unpackedBytes, LIMITS.unpackedRatio * input.outermostPosition))
        throw new CaptureError(
          `${input.name} unpacks to more than the limit (${LIMITS.unpackedBytes / MIB} MiB and ${LIMITS.unpackedRatio} times its own size)`,
        );
      yield chunk;
    }
    const trouble = piece ? `damaged (${fault?.message})` : "cut off";
    if (fault && total === 0) throw new CaptureError(`${input.name} is a ${format} archive that is ${trouble}`);
    if (fault) output.warning(`the ${format} archive is ${trouble}; what came before was read`);
    ended = !piece || fault !== undefined;
  }
}
