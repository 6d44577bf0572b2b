import { after, numberAfter } from "./message.ts";

const GeneralCommand = { readResponse: 0x01, report: 0x0a, defaultResponse: 0x0b };
const DataType = { single: 0x39, double: 0x3a, octets: 0x41, characters: 0x42 };
/** Sizes of the types that are one integer and lie outside the runs of eight widths. */
const INTEGER_SIZES: Record<number, number> = { 0x10: 1, 0x30: 1, 0x31: 2, 0xe2: 4, 0xe8: 2, 0xe9: 2 };

const littleEndian = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * index))));

/** The bytes of the ZCL header that zigbee-herdsman logs as JSON. */
export function zclHeaderIn(text: string): number[] {
  const header = after(text, "header");
  const flag = (name: string): number => Number(after(header, name).startsWith("true"));
  const manufacturer = numberAfter(header, "manufacturerCode");
  const specific = flag("manufacturerSpecific");
  return [
    numberAfter(header, "frameType") |
      (specific << 2) |
      (numberAfter(header, "direction") << 3) |
      (flag("disableDefaultResponse") << 4),
    ...(specific ? [manufacturer & 0xff, manufacturer >> 8] : []),
    numberAfter(header, "transactionSequenceNumber"),
    numberAfter(header, "commandIdentifier"),
  ];
}

/** The bytes of a payload that zigbee-herdsman logs already decoded. Undefined unless they can be rebuilt exactly. */
export function zclPayloadOf(header: number[], payload: unknown): number[] | undefined {
  if (typeof payload !== "object" || payload === null) return undefined;
  if (Object.keys(payload).length === 0) return [];
  if ((header[0] & 3) !== 0) return undefined;
  const command = header.at(-1);
  if (command === GeneralCommand.defaultResponse) {
    const { cmdId, statusCode } = payload as Record<string, number>;
    return [cmdId, statusCode];
  }
  if ((command !== GeneralCommand.report && command !== GeneralCommand.readResponse) || !Array.isArray(payload))
    return undefined;
  const records = payload.map(attributeRecord);
  return records.includes(undefined) ? undefined : (records as number[][]).flat();
}

function attributeRecord(record: Record<string, unknown> | null): number[] | undefined {
  const { attrId, status, dataType, attrData } = record ?? {};
  if (!Number.isInteger(attrId)) return undefined;
  const start = [...littleEndian(attrId as number, 2), ...(typeof status === "number" ? [status] : [])];
  if (status) return start;
  const value = typeof dataType === "number" ? valueBytes(dataType, attrData) : undefined;
  return value && [...start, dataType as number, ...value];
}

function valueBytes(type: number, value: unknown): number[] | undefined {
  if (type === DataType.characters && typeof value === "string")
    return [Buffer.byteLength(value), ...Buffer.from(value)];
  if (type === DataType.octets) {
    const data = (value as { data?: unknown } | null)?.data;
    return Array.isArray(data) ? [data.length, ...data] : undefined;
  }
  if (typeof value !== "number") return undefined;
  if (type === DataType.single) return [...new Uint8Array(Float32Array.of(value).buffer)];
  if (type === DataType.double) return [...new Uint8Array(Float64Array.of(value).buffer)];
  const inRun = (type >= 0x08 && type <= 0x0f) || (type >= 0x18 && type <= 0x2f);
  const size = inRun ? (type & 7) + 1 : INTEGER_SIZES[type];
  return size && Number.isSafeInteger(value) ? littleEndian(value, size) : undefined;
}
