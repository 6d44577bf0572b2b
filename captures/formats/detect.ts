import type { ByteWindow } from "../byte-window.ts";
import { CaptureError, NotCaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { isPcap, readPcap } from "./pcap.ts";
import { isPcapng, readPcapng } from "./pcapng.ts";
import type { Compression, Container } from "./unpacking.ts";

const LONGEST_MAGIC_BYTES = 16;
/** Enough to know a format that has no magic number by its first records. */
const SAMPLE_BYTES = 4096;

/** Reads whatever format the content shows, and returns its name. `depth` is how many archives it lies in. */
export async function readAnyFormat(input: ByteWindow, output: FrameOutput, depth = 0): Promise<string> {
  await input.need(LONGEST_MAGIC_BYTES);
  if (input.available === 0) throw new NotCaptureError(`${input.name} is empty`);
  if (input.available >= 4 && isPcapng(input)) return readPcapng(input, output);
  if (input.available >= 4 && isPcap(input)) return readPcap(input, output);

  const head = input.bytes.toString("latin1", input.start, Math.min(input.end, input.start + LONGEST_MAGIC_BYTES));
  const packing = await packingOf(input, head);
  if (packing) return `${await readPacked(input, packing, output, depth)} in ${packing}`;
  if (head === "SQLite format 3\0") return (await import("./ubiqua.ts")).readUbiqua(input, output);

  const { refuseUnsupportedFormat } = await import("./unsupported-formats.ts");
  refuseUnsupportedFormat(input.name, head);
  const { textEncodingOf } = await import("./lines.ts");
  const encoding = textEncodingOf(input);
  if (encoding) return (await import("./text.ts")).readText(input, encoding, output);

  await input.need(SAMPLE_BYTES);
  const { psdLayoutOf, readPsd } = await import("./ti-psd.ts");
  const layout = psdLayoutOf(input);
  if (layout) return readPsd(input, layout, output);
  const firstBytes = Buffer.from(head.slice(0, 4), "latin1").toString("hex");
  throw new NotCaptureError(`${input.name} is not a capture: binary data of an unknown kind, beginning ${firstBytes}`);
}

const PACKINGS: [magic: string, packing: Compression | Container][] = [
  ["\x1f\x8b\x08", "gzip"],
  ["\x28\xb5\x2f\xfd", "Zstandard"],
  ["\x04\x22\x4d\x18", "LZ4"],
  ["PK\x03\x04", "ZIP"],
];
const TAR_MAGIC_AT = 257;

async function packingOf(input: ByteWindow, head: string): Promise<Compression | Container | undefined> {
  const packing = PACKINGS.find(([magic]) => head.startsWith(magic))?.[1];
  // A log that is being followed must not wait for more. A tar archive is written in blocks of 512 bytes.
  if (packing === undefined && !input.source.piped) await input.need(TAR_MAGIC_AT + 5);
  const at = input.start + TAR_MAGIC_AT;
  return packing ?? (at + 5 <= input.end && input.bytes.toString("latin1", at, at + 5) === "ustar" ? "tar" : undefined);
}

async function readPacked(
  input: ByteWindow,
  packing: Compression | Container,
  output: FrameOutput,
  depth: number,
): Promise<string> {
  if (depth === LIMITS.nestedArchives)
    throw new CaptureError(`${input.name} nests archives deeper than the limit of ${LIMITS.nestedArchives}`);
  const read = (content: ByteWindow): Promise<string> => readAnyFormat(content, output, depth + 1);
  if (packing === "ZIP" || packing === "tar")
    return (await import("./archives.ts")).readArchive(input, packing, output, read);
  const content = await (await import("./unpacking.ts")).decompressed(input, packing, (message) =>
    output.warning(message),
  );
  try {
    return await read(content);
  } finally {
    content.source.close();
  }
}
