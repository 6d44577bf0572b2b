// An OpenThread radio co-processor. It shares no code with the driver.
import { bytes, integer, u16, u32 } from "../../captures/samples/bytes.ts";
import { SimulatedStick } from "./simulated-sticks.ts";

function x25(data: Uint8Array): number {
  let value = 0xffff;
  for (const byte of data)
    for (let bit = 0; bit < 8; bit++) value = (value ^ (byte >> bit)) & 1 ? (value >> 1) ^ 0x8408 : value >> 1;
  return value ^ 0xffff;
}

export function hdlcFrame(message: Buffer): Buffer {
  const wire = [0x7e];
  for (const byte of bytes(message, u16(x25(message)))) {
    if ([0x7e, 0x7d, 0x11, 0x13, 0xf8].includes(byte)) wire.push(0x7d, byte ^ 0x20);
    else wire.push(byte);
  }
  return Buffer.from([...wire, 0x7e]);
}

export class RcpStick extends SimulatedStick {
  /** Older firmware has another form of time, and lacks "receive when idle". */
  readonly isOld: boolean;
  /** It was told to send a frame, or was receiving while it would still ack. */
  transmitted = false;
  #properties = new Map<number, number>();

  constructor(isOld = false) {
    super();
    this.isOld = isOld;
  }

  wrap(frame: Uint8Array, microseconds: number): Buffer {
    const time = this.isOld
      ? bytes(u32(Math.floor(microseconds / 1000)), u16(microseconds % 1000))
      : bytes(integer(microseconds, 6), "00 00");
    const radio = bytes(this.channel ?? 11, 110, time);
    const psdu = bytes(frame.subarray(0, -2), "00 00");
    const later = this.isOld ? bytes() : bytes("05 00 00 00 00 00 00");
    return hdlcFrame(
      bytes("80 06 71", u16(psdu.length), psdu, "c4 80 0000", u16(radio.length), radio, "0100 00", later),
    );
  }

  restart(): void {
    this.#properties.clear();
    this.receiving = false;
    this.channel = undefined;
    this.output(hdlcFrame(bytes("80 06 00 70")));
  }

  protected consume(): number {
    const end = this.pending.indexOf(0x7e);
    const frame = [];
    for (let at = 0; at < end; at++)
      frame.push(this.pending[at] === 0x7d ? this.pending[++at] ^ 0x20 : this.pending[at]);
    const message = Buffer.from(frame.slice(0, -2));
    if (frame.length >= 4 && x25(message) === Buffer.from(frame).readUInt16LE(message.length))
      this.reply(hdlcFrame(bytes(message[0], 0x06, this.#obey(message[1], message[2], message[3]))));
    return end + 1;
  }

  #obey(command: number, property: number, value: number): Buffer {
    const refusal = (status: number) => bytes(0x00, status);
    const properties = this.#properties;
    if (command === 2 && property === 2) return bytes(2, Buffer.from("OPENTHREAD/simulated; RCP\0"));
    if (command !== 3) return refusal(5);
    this.transmitted ||= property === 0x71;
    if (![0x20, 0x21, 0x37, 0x38, ...(this.isOld ? [] : [0x3b])].includes(property)) return refusal(13);
    if (property === 0x21 && (value < 11 || value > 26)) return refusal(3);
    if (property === 0x37 && value === 1 && !properties.get(0x20)) return refusal(4);
    properties.set(property, value);
    this.channel = properties.get(0x21);
    this.receiving = properties.get(0x20) === 1 && properties.get(0x37) === 1;
    this.transmitted ||= this.receiving && properties.get(0x38) !== 2;
    return bytes(property, value);
  }
}
