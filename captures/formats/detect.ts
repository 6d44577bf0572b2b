import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { LIMITS } from "../limits.ts";
import { isPcap, readPcap } from "./pcap.ts";
import { isPcapng, readPcapng } from "./pcapng.ts";

const LONGEST_MAGIC_BYTES = 16;
/** Enough to know a format that has no magic number by its first records. */
const SAMPLE_BYTES = 4096;

/** Reads whatever format the content shows, and returns its name. `depth` is how many archives it lies in. */
export async function readAnyFormat(input: ByteWindow, output: FrameOutput, depth = 0): Promise<string> {
  await input.need(LONGEST_MAGIC_BYTES);
  if (input.available === 0) throw new CaptureError(`${input.name} is empty`);
  if (input.available >= 4 && isPcapng(input)) return readPcapng(input, output);
  if (input.available >= 4 && isPcap(input)) return readPcap(input, output);

  const head = input.bytes.toString("latin1", input.start, Math.min(input.end, input.start + LONGEST_MAGIC_BYTES));
  const gzip = head.startsWith("\x1f\x8b\x08");
  if (gzip || head.startsWith("PK\x03\x04")) {
    if (depth === LIMITS.nestedArchives)
      throw new CaptureError(`${input.name} nests archives deeper than the limit of ${LIMITS.nestedArchives}`);
    const { openGzip, openZip } = await import("./archives.ts");
    const content = await (gzip ? openGzip : openZip)(input, output);
    try {
      return `${await readAnyFormat(content, output, depth + 1)} in ${gzip ? "gzip" : "ZIP"}`;
    } finally {
      content.source.close();
    }
  }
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
  throw new CaptureError(`${input.name} is not a capture: binary data of an unknown kind, beginning ${firstBytes}`);
}
