// A device's command inside a command of the Green Power cluster.

import { GpControl, GpExtendedControl } from "../frame-control.ts";
import type { Codec, CodecReader } from "../layout/codec.ts";
import { TYPE } from "../layout/data-types.ts";
import { type Item, numberOf, textOf } from "../layout/item.ts";
import type { Shape } from "../layout/shape.ts";
import { SURPLUS } from "../layout/shape.ts";
import { KeyId } from "../packet.ts";
import { MIC_SIZE, openCcm } from "../security/ccm.ts";
import { GPD_TABLE } from "./frame.ts";
import { nonceOf } from "./nonce.ts";

const NO_PAYLOAD = 0xff;

function readPayload(body: CodecReader, into: Item[], shape: Shape, size: number): void {
  const { reader } = body;
  const command = GPD_TABLE.get(body.earlier({ field: "command" }) ?? -1);
  if (command === undefined || command.shapes.length === 0) {
    body.readBytes(into, shape.key, shape, size);
    return;
  }
  const outerEnd = reader.end;
  const record = body.open(into, shape.key, shape, "record");
  reader.end = Math.min(outerEnd, record.start + size);
  body.readFields(record.children, command.shapes);
  reader.end = outerEnd;
  const left = record.start + size - reader.offset;
  if (left > 0) body.readBytes(record.children, SURPLUS.key, SURPLUS, left);
  record.end = reader.offset;
}

/** The command's fields, after `command` and `payloadLength`. */
export const readGpdPayload: Codec = (body, into, _key, shape) =>
  readPayload(body, into, shape, body.earlier({ field: "payloadLength" }) ?? 0);

/** In the options of a GP Commissioning Notification. */
const Option = { application: 0x0007, receivesAfterSending: 0x0008 } as const;
/** A data frame of protocol version 3, with the extended frame control. */
const DATA_FRAME = GpControl.extended | (3 << 2);

const littleEndian = (word: number): number[] => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);

/**
 * The MIC covers the header of the device's own frame, which the proxy leaves out. All but two bits of it follow from
 * the notification, so these are the four that it may have been.
 */
function possibleHeaders(fields: Item[]): number[][] {
  const options = numberOf(fields, "options") ?? 0;
  const sourceId = numberOf(fields, "sourceId");
  const sender = sourceId === undefined ? [numberOf(fields, "endpoint") ?? 0] : littleEndian(sourceId);
  const extension =
    (options & Option.application) |
    GpExtendedControl.securityLevel |
    (options & Option.receivesAfterSending ? GpExtendedControl.receivesAfterSending : 0);
  const rest = [...sender, ...littleEndian(numberOf(fields, "frameCounter") ?? 0)];
  return [DATA_FRAME, DATA_FRAME | GpControl.autoCommissioning].flatMap((control) =>
    [GpExtendedControl.individualKey, 0].map((keyBit) => [control, extension | keyBit, ...rest]),
  );
}

/** The command's id and its payload, if a key opens them. `sealed` is those two and the MIC. */
function decrypt({ keyring }: CodecReader, fields: Item[], sealed: number[]): Uint8Array | undefined {
  const device = numberOf(fields, "sourceId") ?? textOf(fields, "ieeeAddress");
  if (device === undefined) return undefined;
  const nonce = nonceOf(device, numberOf(fields, "frameCounter") ?? 0, false);
  for (const header of possibleHeaders(fields)) {
    const frame = Uint8Array.from([...header, ...sealed]);
    const end = frame.length - MIC_SIZE;
    if (keyring.keys.some((key) => openCcm(key.schedule(KeyId.link), nonce, frame, 0, header.length, end)))
      return frame.subarray(header.length, end);
  }
  return undefined;
}

/** What a proxy passes on because it has no key. If we have, the `command` and `payload` that it hides are added. */
export const readGpdEncrypted: Codec = (body, into, key, shape) => {
  const { reader, packet } = body;
  const { start } = body.readValue(into, key, shape, TYPE.data8);
  const { bytes, offset, end } = reader;
  const size = bytes[offset] === NO_PAYLOAD ? 0 : bytes[offset];
  const payloadStart = offset + 1;
  if (payloadStart + size + MIC_SIZE > end) return;
  const sealed = [
    bytes[start],
    ...bytes.subarray(payloadStart, payloadStart + size),
    ...bytes.subarray(end - MIC_SIZE, end),
  ];
  const plain = decrypt(body, into, sealed);
  const [command, payload] = ["command", "payload"].map((name) =>
    packet.command?.shapes.find((each) => each.key === name),
  );
  if (plain === undefined || command === undefined || payload === undefined) return;

  // They are read from a copy, so that the frame is exported as the proxy sent it.
  reader.bytes = Uint8Array.from(bytes);
  reader.bytes[start] = plain[0];
  reader.bytes.set(plain.subarray(1), payloadStart);
  reader.offset = start;
  body.readValue(into, command.key, command, TYPE.uint8);
  reader.offset = payloadStart;
  if (size > 0) readPayload(body, into, payload, size);
  reader.bytes = bytes;
  reader.offset = offset;
};
