import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { Link, noWpanError } from "../links/link.ts";
import { resynchronise } from "./resynchronise.ts";

const FILE_HEADER_BYTES = 24;
const CLASSIC = 0xa1b2c3d4;
const DAY_S = 86_400;

const VARIANTS = new Map([
  [CLASSIC, { ticksPerSecond: 1e6, recordHeader: 16 }],
  [0xa1b23c4d, { ticksPerSecond: 1e9, recordHeader: 16 }],
  // Alexey Kuznetzov's patched libpcap, still found on routers.
  [0xa1b2cd34, { ticksPerSecond: 1e6, recordHeader: 24 }],
]);

interface Layout {
  little: boolean;
  ticksPerSecond: number;
  recordHeader: number;
  link: Link;
  /** Takes over the parsing of checked records. */
  parsePiped?: (records: Buffer) => void;
}

export function isPcap({ view, start }: ByteWindow, at = start): boolean {
  return VARIANTS.has(view.getUint32(at, true)) || VARIANTS.has(view.getUint32(at));
}

export async function readPcap(input: ByteWindow, output: FrameOutput): Promise<string> {
  if (!(await input.need(FILE_HEADER_BYTES)))
    throw new CaptureError(`${input.name} is a pcap file cut off inside its header`);
  let layout = await readFileHeader(input, output);
  if (!layout.link.mayHoldWpan) throw noWpanError(input.name, "pcap", [layout.link]);

  for (;;) {
    if (readRecords(input, output, layout)) {
      if (await input.more()) continue;
      if (input.available > 0) output.cutOff();
      break;
    }
    // Files joined with cat, or a tool that started again on the same pipe.
    if (isPcap(input) && (await input.need(FILE_HEADER_BYTES)))
      layout = await readFileHeader(input, output, layout.link);
    else if (!(await skipDamage(input, output, layout))) break;
  }
  layout.link.finish();
  if (output.foundOnlyOthers) throw noWpanError(input.name, "pcap", [layout.link]);
  return "pcap";
}

async function readFileHeader(input: ByteWindow, output: FrameOutput, previous?: Link): Promise<Layout> {
  const { view, start } = input;
  const little = VARIANTS.has(view.getUint32(start, true));
  const variant = VARIANTS.get(view.getUint32(start, little)) as Omit<Layout, "little" | "link">;
  const type = view.getUint32(start + 20, little) & 0xffff;
  input.start += FILE_HEADER_BYTES;
  const link = previous?.type === type ? previous : new Link(type, output);
  const piped = input.source.piped && view.getUint32(start, little) === CLASSIC;
  const parsePiped = piped ? (await import("./pcap-pipe.ts")).pipeParser(little, link, output) : undefined;
  return { little, ...variant, link, parsePiped };
}

/** Reads every whole record in the window. False when it stops at one that cannot be right. */
function readRecords(input: ByteWindow, output: FrameOutput, layout: Layout): boolean {
  const { bytes, view, end } = input;
  const { little, ticksPerSecond, recordHeader, link, parsePiped } = layout;
  let at = input.start;
  let sound = true;
  while (at + recordHeader <= end) {
    const seconds = view.getUint32(at, little);
    const length = view.getUint32(at + 8, little);
    const original = view.getUint32(at + 12, little);
    // Some writers leave the original length 0. All zeros, though, is a hole in the file.
    sound =
      length <= link.longestRecord && (length === 0 ? seconds > 0 && original === 0 : length <= (original || length));
    if (length === 0 && sound) sound = !isPcap(input, at);
    const next = at + recordHeader + length;
    if (!sound || next > end) break;
    if (!parsePiped) {
      output.frame.time = seconds + view.getUint32(at + 4, little) / ticksPerSecond;
      link.push(bytes, at + recordHeader, next, original);
    }
    at = next;
  }
  parsePiped?.(bytes.subarray(input.start, at));
  input.start = at;
  return sound;
}

/** A record has no marker, so a sound one is a plausible header that another follows, or that ends the file. */
function skipDamage(input: ByteWindow, output: FrameOutput, layout: Layout): Promise<boolean> {
  const { little, ticksPerSecond, recordHeader, link } = layout;
  const word = (at: number): number => input.view.getUint32(at, little);
  const plausible = (at: number): boolean =>
    word(at + 8) > 0 &&
    word(at + 8) <= word(at + 12) &&
    word(at + 12) <= link.longestRecord &&
    word(at + 4) < ticksPerSecond;

  const claimed = word(input.start + 8);
  const cause =
    claimed > link.longestRecord
      ? `a record claims ${claimed} bytes (the limit is ${link.longestRecord})`
      : "a record's header makes no sense";
  return resynchronise(input, output, cause, (at) => {
    if (at + recordHeader > input.end) return undefined;
    if (!plausible(at)) return false;
    const next = at + recordHeader + word(at + 8);
    if (next + recordHeader > input.end) return input.ended ? next === input.end : undefined;
    return plausible(next) && Math.abs(word(next) - word(at)) < DAY_S;
  });
}
