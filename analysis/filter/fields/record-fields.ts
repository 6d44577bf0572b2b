import { Depth, type Field, type FieldKind, makeField } from "../../../dissectors/field.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { Capture } from "../../store/capture.ts";

export type FrameRecord = Pick<Packet, "number" | "frame">;

/** What the sniffer recorded about a frame, which is known with nothing dissected. */
export interface RecordField {
  field: Field;
  valueIn(record: FrameRecord, capture: Capture): number | readonly string[] | undefined;
}

const recorded = (
  name: string,
  label: string,
  kind: FieldKind,
  valueIn: RecordField["valueIn"],
  unit?: string,
): RecordField => ({ field: makeField(name, label, kind, { depth: Depth.frame, derived: true, unit }), valueIn });

/** Differences of doubles near 1.7e9 carry noise below the microsecond. */
const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

export const RECORD_FIELDS: RecordField[] = [
  recorded("frame.number", "Frame number", "number", ({ number }) => number),
  recorded("frame.len", "Length on the wire", "number", ({ frame }) => frame.wireLength, "bytes"),
  recorded("frame.cap_len", "Length in the file", "number", ({ frame }) => frame.wireLength - frame.lostBytes, "bytes"),
  recorded(
    "wpan.frame_length",
    "Length without wrappers and FCS",
    "number",
    ({ frame }) => (frame.kind === "other" ? undefined : frame.end - frame.start),
    "bytes",
  ),
  recorded("frame.time", "Time", "time", ({ frame }) => frame.time),
  recorded("frame.time_epoch", "Seconds since 1970", "duration", ({ frame }) => toMicroseconds(frame.time)),
  recorded("frame.time_relative", "Seconds since the first frame", "duration", ({ frame }, capture) =>
    toMicroseconds(frame.time - capture.startTime),
  ),
  recorded("frame.time_delta", "Seconds since the previous frame", "duration", ({ number, frame }, capture) =>
    number === 1 ? 0 : toMicroseconds(frame.time - capture.timeOf(number - 1)),
  ),
  recorded("wpan.fcs.bad", "Damaged on its way to the sniffer", "protocol", ({ frame }) =>
    frame.fcs === "bad" ? 1 : undefined,
  ),
  recorded("wpan-tap.ch_num", "Channel", "number", ({ frame }) => (frame.channel < 0 ? undefined : frame.channel)),
  recorded(
    "wpan-tap.rss",
    "Signal strength",
    "number",
    ({ frame }) => (Number.isNaN(frame.rssi) ? undefined : frame.rssi),
    "dBm",
  ),
  recorded("wpan-tap.lqi", "Link quality", "number", ({ frame }) => (frame.lqi < 0 ? undefined : frame.lqi)),
];
