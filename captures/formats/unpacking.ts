// Unpacks gzip, Zstandard, LZ4, ZIP and tar as they are read, within the limits.
import { createGunzip } from "node:zlib";
import { streamSource } from "../byte-source.ts";
import { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import { LIMITS, MIB } from "../limits.ts";

export type Compression = "gzip" | "Zstandard" | "LZ4";
export type Container = "ZIP" | "tar";

/** What an archive holds, in order: each file's name, then its bytes. */
export type Unpacked = string | Uint8Array;

interface Unpacker<Item> {
  /** So much may be given at once without its unpacking to more than a few MiB. */
  pieceBytes: number;
  /** Takes the next piece, or the end, and adds what that unpacks to `unpacked`. Throws on damage. */
  push(piece: Uint8Array | undefined, unpacked: Item[]): void | Promise<void>;
}

type Warn = (message: string) => void;

/** Deflate expands at most 1,032 times, and LZ4 255. */
const PIECE_BYTES = 16_384;
/** Four bytes of Zstandard can stand for 128 KiB. */
const ZSTANDARD_PIECE_BYTES = 512;

function gzipUnpacker(): Unpacker<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: 4 * PIECE_BYTES });
  return {
    pieceBytes: PIECE_BYTES,
    push: (piece, unpacked) =>
      new Promise((resolve, reject) => {
        gunzip.removeAllListeners("data").on("data", (chunk: Buffer) => unpacked.push(chunk));
        gunzip.removeAllListeners("error").on("error", reject);
        gunzip.removeAllListeners("close").on("close", resolve);
        if (gunzip.destroyed) resolve();
        else if (piece) gunzip.write(piece, (error) => (error ? reject(error) : resolve()));
        else gunzip.end();
      }),
  };
}

async function zstandardUnpacker(name: string): Promise<Unpacker<Uint8Array>> {
  const { Decompress } = await import("fzstd");
  let sink: Uint8Array[] = [];
  const decompress = new Decompress((block) => {
    // fzstd believes any window that a frame claims, and first touches it after this call. It has no public word for its size.
    const windowBytes = (decompress as unknown as { s?: { e?: number } }).s?.e ?? 0;
    if (windowBytes > LIMITS.zstandardWindowBytes)
      throw new CaptureError(
        `${name} needs a Zstandard window above the limit of ${LIMITS.zstandardWindowBytes / MIB} MiB`,
      );
    sink.push(block);
  });
  return {
    pieceBytes: ZSTANDARD_PIECE_BYTES,
    push(piece, unpacked): void {
      sink = unpacked;
      // Like fflate, it keeps hold of what it is given.
      decompress.push(new Uint8Array(piece ?? []), piece === undefined);
    },
  };
}

async function zipUnpacker(input: ByteWindow, warn: Warn): Promise<Unpacker<Unpacked>> {
  const { Unzip, UnzipInflate } = await import("fflate");
  if ((await input.need(8)) && input.bytes[input.start + 6] & 1)
    throw new CaptureError(`${input.name} is a ZIP archive with a password: unpack it first`);
  let sink: Unpacked[] = [];
  const unzip = new Unzip((file) => {
    // Stored and deflated are all that programs write unless they are asked.
    const isReadable = file.compression === 0 || file.compression === 8;
    if (!isReadable) {
      warn(
        `${JSON.stringify(file.name)} is packed by a method that is not read (${file.compression}): unpack the archive first`,
      );
      return;
    }
    sink.push(file.name);
    file.ondata = (error, data) => {
      if (error) throw error;
      sink.push(data);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  return {
    pieceBytes: PIECE_BYTES,
    push(piece, unpacked): void {
      sink = unpacked;
      // fflate keeps hold of what it is given.
      unzip.push(new Uint8Array(piece ?? []), piece === undefined);
    },
  };
}

async function* unpackAll<Item extends Unpacked>(
  input: ByteWindow,
  format: string,
  unpacker: Unpacker<Item>,
  warn: Warn,
): AsyncGenerator<Item> {
  let hasAny = false;
  const pieces = input.pieces(unpacker.pieceBytes);
  for (let ended = false; !ended; ) {
    const { value: piece } = await pieces.next();
    const unpacked: Item[] = [];
    let fault: Error | undefined;
    try {
      await unpacker.push(piece, unpacked);
    } catch (error) {
      if (error instanceof CaptureError) throw error;
      fault = error as Error;
    }
    for (const item of unpacked) {
      if (typeof item !== "string") {
        hasAny ||= item.length > 0;
        input.countUnpacked(item.length);
      }
      yield item;
    }
    if (fault) reportDamage(input, format, piece ? `damaged (${fault.message})` : "cut off", hasAny, warn);
    ended = !piece || fault !== undefined;
  }
}

function reportDamage(input: ByteWindow, format: string, trouble: string, hasAny: boolean, warn: Warn): void {
  if (!hasAny)
    throw new CaptureError(`${input.name} is a${format === "LZ4" ? "n" : ""} ${format} archive that is ${trouble}`);
  warn(`the ${format} archive is ${trouble}; what came before was read`);
}

async function* untar(input: ByteWindow, warn: Warn): AsyncGenerator<Unpacked> {
  const { createTarDecoder } = await import("modern-tar");
  const pieces = input.pieces(4 * PIECE_BYTES);
  // What the file under the archive throws is no damage to this one.
  let failure: { error: unknown } | undefined;
  const packed = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      const { value } = await pieces.next().catch((error: unknown) => {
        failure = { error };
        throw error;
      });
      if (value) controller.enqueue(new Uint8Array(value));
      else controller.close();
    },
  });
  let hasAny = false;
  try {
    for await (const { header, body } of packed.pipeThrough(createTarDecoder({ strict: true }))) {
      yield header.name;
      for await (const chunk of body) {
        hasAny = true;
        yield chunk;
      }
    }
  } catch (error) {
    if (failure) throw failure.error;
    const { message } = error as Error;
    reportDamage(input, "tar", /truncated/i.test(message) ? "cut off" : "damaged", hasAny, warn);
  }
}

export const windowOn = (archive: ByteWindow, chunks: AsyncIterable<Uint8Array>): ByteWindow =>
  new ByteWindow({ ...streamSource(archive.name, chunks), piped: false }, archive);

export async function decompressed(input: ByteWindow, format: Compression, warn: Warn): Promise<ByteWindow> {
  const unpackers = {
    gzip: gzipUnpacker,
    Zstandard: () => zstandardUnpacker(input.name),
    LZ4: async () => ({ pieceBytes: PIECE_BYTES, push: (await import("./lz4.ts")).lz4Reader() }),
  };
  return windowOn(input, unpackAll(input, format, await unpackers[format](), warn));
}

export async function contentsOf(input: ByteWindow, format: Container, warn: Warn): Promise<AsyncGenerator<Unpacked>> {
  return format === "tar" ? untar(input, warn) : unpackAll(input, format, await zipUnpacker(input, warn), warn);
}
