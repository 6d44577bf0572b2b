import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import { LONGEST_FRAME_BYTES } from "../frame.ts";
import type { FrameOutput } from "../frame-output.ts";
import { beginFrame } from "../links/unwrapper.ts";
import { CC253X_RSSI_OFFSET_DB, takeSignalTrailer } from "../trailer.ts";
import { resynchronise } from "./resynchronise.ts";

const SHORTEST_FRAME_BYTES = 5;
const RECORDS_SAMPLED = 12;
const BLUETOOTH_RECORD_BYTES = 271;
/** The file does not name the radio. This is the rate of the CC243x and CC253x. */
const TICKS_PER_SECOND = 32e6;

/** TI's Packet Sniffer writes records of a fixed size, with no magic number. */
export interface PsdLayout {
  header: number;
  record: number;
  frameOffset: number;
  rssiOffset: number;
  /** With the signal trailer. -1 when the record cannot be right. */
  frameLength(view: DataView, at: number): number;
  time(view: DataView, at: number): number;
  /** After how many seconds the clock starts again. */
  period: number;
}

const flagsFit = (view: DataView, at: number): boolean => view.getUint8(at) < 0x20;
const ticks = (view: DataView, at: number): number =>
  view.getUint32(at + 9, true) * 2 ** 32 + view.getUint32(at + 5, true);

const CURRENT: PsdLayout = {
  header: 0,
  record: 151,
  frameOffset: 16,
  rssiOffset: CC253X_RSSI_OFFSET_DB,
  frameLength: (view, at) =>
    flagsFit(view, at) && view.getUint16(at + 13, true) === view.getUint8(at + 15) + 1 ? view.getUint8(at + 15) : -1,
  time: (view, at) => ticks(view, at) / TICKS_PER_SECOND,
  period: 0,
};

const ONE_LENGTH_BYTE: PsdLayout = {
  ...CURRENT,
  frameOffset: 14,
  frameLength: (view, at) =>
    flagsFit(view, at) && view.getUint8(at + 12) === 0 && view.getUint8(at + 13) > 0
      ? view.getUint8(at + 13) + (view.getUint8(at) & 1 ? 0 : 2)
      : -1,
};

const CC2420: PsdLayout = {
  header: 8,
  record: 132,
  frameOffset: 1,
  rssiOffset: 45,
  frameLength: (view, at) => view.getUint8(at),
  time: (view, at) => view.getUint32(at + 128, true) / 1e6,
  period: 2 ** 32 / 1e6,
};

export function psdLayoutOf(input: ByteWindow): PsdLayout | undefined {
  const { view, start, available } = input;
  const records = (header: number, size: number): number[] => {
    const count = Math.min(RECORDS_SAMPLED, Math.floor((available - header) / size));
    return Array.from({ length: Math.max(0, count) }, (_, index) => start + header + index * size);
  };
  const most = (offsets: number[], test: (at: number, index: number) => boolean): boolean =>
    offsets.length > 0 && offsets.filter(test).length > 0.7 * offsets.length;
  const numbered = (size: number): boolean =>
    most(records(0, size), (at, index) => {
      const step = view.getUint32(at + 1, true) - (index === 0 ? 0 : view.getUint32(at + 1 - size, true));
      return flagsFit(view, at) && step > 0 && step < 2 ** 20;
    });
  const holdsFrames = (layout: PsdLayout): boolean =>
    most(records(layout.header, layout.record), (at) => {
      const length = layout.frameLength(view, at);
      return length >= SHORTEST_FRAME_BYTES && length <= LONGEST_FRAME_BYTES;
    });

  const layout = numbered(CURRENT.record) ? [CURRENT, ONE_LENGTH_BYTE].find(holdsFrames) : undefined;
  if (layout) return layout;
  if (available >= 2 * BLUETOOTH_RECORD_BYTES && numbered(BLUETOOTH_RECORD_BYTES))
    throw new CaptureError(`${input.name} is a TI Packet Sniffer capture of Bluetooth LE, with no 802.15.4 frames`);
  if (!holdsFrames(CC2420)) return undefined;
  // The header's count of records is all that marks this layout. A file that was cut off has fewer.
  const count = view.getUint32(start, true);
  const endsInSignal = (at: number): boolean =>
    view.getUint8(at + Math.min(view.getUint8(at), LONGEST_FRAME_BYTES)) >= 0x80;
  const countFits = count < 2 ** 24 && CC2420.header + count * CC2420.record >= (input.source.size ?? available);
  return countFits && most(records(CC2420.header, CC2420.record), endsInSignal) ? CC2420 : undefined;
}

export async function readPsd(input: ByteWindow, layout: PsdLayout, output: FrameOutput): Promise<string> {
  const sniffer = output.addSniffer();
  const { frame } = output;
  const lengthAt = (at: number): number => {
    const length = layout.frameLength(input.view, at);
    return length <= LONGEST_FRAME_BYTES ? length : -1;
  };
  const startsRecord = (at: number): boolean | undefined => {
    const next = at + layout.record;
    if (next + layout.record > input.end) return input.ended ? next === input.end && lengthAt(at) > 0 : undefined;
    const step = input.view.getUint32(next + 1, true) - input.view.getUint32(at + 1, true);
    return lengthAt(at) > 0 && lengthAt(next) > 0 && step === 1;
  };
  let previous = 0;
  let wrapped = 0;
  input.start += layout.header;
  while (input.available >= layout.record || (await input.need(layout.record))) {
    const length = lengthAt(input.start);
    if (length < 0 && layout !== CC2420) {
      if (await resynchronise(input, output, "a record makes no sense", startsRecord)) continue;
      return "TI Packet Sniffer";
    }
    if (length < 0) output.damage("a record makes no sense; skipped it");
    else {
      const time = layout.time(input.view, input.start);
      if (time < previous - layout.period / 2) wrapped += layout.period;
      previous = time;
      const start = input.start + layout.frameOffset;
      beginFrame(frame, input.bytes, start, start + length);
      frame.time = wrapped + time;
      if (length > 2) takeSignalTrailer(frame, layout.rssiOffset);
      else frame.trailer = "none";
      output.pushSettled(sniffer);
    }
    input.start += layout.record;
  }
  if (input.available > 0) output.cutOff();
  return "TI Packet Sniffer";
}
