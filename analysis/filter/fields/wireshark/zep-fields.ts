// The header of the ZigBee Encapsulation Protocol, which the store keeps before the frame.
import { Wrapper, zepHeaderBytes } from "../../../../captures/frame.ts";
import type { FieldKind, FieldOptions, FieldValue } from "../../../../dissectors/field.ts";
import { type ComputedField, computed } from "../computed-field.ts";

/** From 1900 to 1970. */
const NTP_EPOCH_S = 2_208_988_800;

/** `shift` is 1 where a type follows the version, as it does from version 2 on. */
type Read = (header: DataView, shift: number) => FieldValue | undefined;

function zep(name: string, label: string, kind: FieldKind, read: Read, options?: FieldOptions): ComputedField {
  return computed(
    name,
    label,
    kind,
    ({ frame: { buffer, start, wrappers } }) => {
      const size = zepHeaderBytes(wrappers);
      if (size === 0) return undefined;
      return read(new DataView(buffer.buffer, buffer.byteOffset + start - size, size), wrappers & Wrapper.zep1 ? 0 : 1);
    },
    { derived: false, ...options },
  );
}

const sinceVersion2 =
  (read: (header: DataView) => number): Read =>
  (header, shift) =>
    shift === 0 ? undefined : read(header);

export const ZEP_FIELDS: ComputedField[] = [
  zep("zep", "ZigBee Encapsulation Protocol", "protocol", () => 1),
  zep("zep.protocol_id", "ZEP's signature", "text", () => "EX"),
  zep("zep.version", "ZEP version", "number", (header) => header.getUint8(2)),
  zep(
    "zep.type",
    "ZEP type",
    "number",
    sinceVersion2((header) => header.getUint8(3)),
    { values: { 1: "Data" } },
  ),
  zep("zep.channel_id", "Channel", "number", (header, shift) => header.getUint8(3 + shift)),
  zep("zep.device_id", "The sniffer's id", "number", (header, shift) => header.getUint16(4 + shift)),
  zep("zep.lqi_mode", "Ends in an FCS, not in a signal report", "boolean", (header, shift) =>
    Number(header.getUint8(6 + shift) !== 0),
  ),
  zep("zep.lqi", "Link quality", "number", (header, shift) =>
    // Wireshark has it only from version 2 on.
    shift === 1 && header.getUint8(7) === 0 ? header.getUint8(8) : undefined,
  ),
  zep(
    "zep.time",
    "The sniffer's time",
    "time",
    sinceVersion2((header) => header.getUint32(9) - NTP_EPOCH_S + header.getUint32(13) / 2 ** 32),
  ),
  zep(
    "zep.seqno",
    "ZEP sequence number",
    "number",
    sinceVersion2((header) => header.getUint32(17)),
  ),
  zep("zep.length", "The frame's length", "number", (header) => header.getUint8(header.byteLength - 1) & 0x7f),
];
