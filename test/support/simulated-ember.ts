// An EmberZNet network co-processor: ASH, and as much of EZSP as sniffing needs. It shares no code with the driver.
import { bytes, integer, u16 } from "../../captures/samples/bytes.ts";
import { SimulatedStick } from "./simulated-sticks.ts";

const IS_RESERVED = Array.from({ length: 256 }, (_, byte) => [0x7e, 0x7d, 0x11, 0x13, 0x18, 0x1a].includes(byte));
const WINDOW = 5;
const MOST_TIMEOUTS = 3;

const CRC_OF_BYTE = Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 8;
  for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
  return value;
});

function crc(data: Uint8Array, length: number): number {
  let value = 0xffff;
  for (let at = 0; at < length; at++) value = ((value << 8) & 0xffff) ^ CRC_OF_BYTE[(value >> 8) ^ data[at]];
  return value;
}

function randomised(data: Uint8Array): Uint8Array {
  let random = 0x42;
  const result = Buffer.allocUnsafe(data.length);
  for (let at = 0; at < data.length; at++) {
    result[at] = data[at] ^ random;
    random = (random >> 1) ^ (random & 1 ? 0xb8 : 0);
  }
  return result;
}

export function ashFrame(control: number, data: Uint8Array = bytes()): Buffer {
  const body = Buffer.allocUnsafe(data.length + 3);
  body[0] = control;
  body.set(data, 1);
  body.writeUInt16BE(crc(body, data.length + 1), data.length + 1);
  const wire = Buffer.allocUnsafe(2 * body.length + 1);
  let length = 0;
  for (let at = 0; at < body.length; at++) {
    if (IS_RESERVED[body[at]]) wire[length++] = 0x7d;
    wire[length++] = IS_RESERVED[body[at]] ? body[at] ^ 0x20 : body[at];
  }
  wire[length++] = 0x7e;
  return wire.subarray(0, length);
}

export const ashData = (control: number, data: Uint8Array): Buffer => ashFrame(control, randomised(data));

export class EmberStick extends SimulatedStick {
  readonly version: number;
  hasMfglib = true;
  ackTimeoutMs = 400;
  /** How many callbacks it can hold before it drops them. */
  room = 64;
  /** The ids of the EZSP commands that it was given. */
  commands: number[] = [];
  resets = 0;
  /** Frames that it had to send again. */
  repeats = 0;
  dropped = 0;
  /** It gave up waiting for an ack, and is dead until it is reset. */
  failed = false;
  /** Changes a frame on its way to the host. */
  spoil: (frame: Buffer) => Buffer = (frame) => frame;
  #connected = false;
  #versionAgreed = false;
  #overflowed = false;
  #sequence = 0;
  #expected = 0;
  /** The number of the first unacked frame. */
  #oldest = 0;
  #unacked: Uint8Array[] = [];
  #queue: Uint8Array[] = [];
  #timeouts = 0;
  #timer: NodeJS.Timeout | undefined;
  #wrapped = 0;

  constructor(version = 13) {
    super();
    this.version = version;
  }

  /** What one chunk makes it say goes out as one, as it would on a wire. */
  override input(chunk: Buffer): void {
    const { output } = this;
    const said: Uint8Array[] = [];
    this.output = (frame) => said.push(frame);
    super.input(chunk);
    this.output = output;
    if (said.length > 0) output(Buffer.concat(said));
  }

  override hear(frame: Uint8Array): void {
    if (!this.receiving) return;
    if (this.#queue.length < this.room) this.#send(this.#callback(frame));
    else {
      this.dropped++;
      this.#overflowed = true;
    }
  }

  /** As the next frame of a link that nobody has to ack. */
  wrap(frame: Uint8Array): Buffer {
    return ashData((this.#wrapped++ & 7) << 4, this.#callback(frame));
  }

  /** 0x0b is a reset by software, 0x02 by power, and 0x03 by the watchdog. */
  restart(reason: number): void {
    clearTimeout(this.#timer);
    this.#connected = true;
    this.failed = this.receiving = this.#versionAgreed = false;
    this.channel = undefined;
    this.#expected = this.#oldest = this.#timeouts = 0;
    this.#unacked = [];
    this.#queue = [];
    this.output(bytes(0x1a, ashFrame(0xc1, bytes(2, reason))));
  }

  protected consume(): number {
    const end = this.pending.indexOf(0x7e);
    if (end < 0) return 0;
    let frame: number[] = [];
    for (let at = 0; at < end; at++) {
      const byte = this.pending[at];
      if (byte === 0x1a) frame = [];
      else if (byte === 0x7d) frame.push(this.pending[++at] ^ 0x20);
      else if (byte !== 0x11 && byte !== 0x13) frame.push(byte);
    }
    const whole = Buffer.from(frame);
    const length = whole.length - 2;
    if (length > 0 && crc(whole, length) === whole.readUInt16BE(length)) this.#take(whole.subarray(0, length));
    return end + 1;
  }

  #take(frame: Buffer): void {
    const [control] = frame;
    if (control === 0xc0) {
      this.resets++;
      this.restart(0x0b);
      return;
    }
    if (this.failed) this.output(ashFrame(0xc2, bytes(2, 0x51)));
    if (!this.#connected || this.failed) return;
    const acked = (control - this.#oldest) & 7;
    // An ack for what was never sent, or for less than before, spoils its frame.
    if (acked > this.#unacked.length) return;
    if (acked > 0) {
      this.#unacked.splice(0, acked);
      this.#oldest = control & 7;
      this.#timeouts = 0;
      this.#awaitAck();
    }
    if ((control & 0xe0) === 0xa0) this.#repeat();
    else if (control < 0x80 && control >> 4 === this.#expected) {
      this.#expected = (this.#expected + 1) & 7;
      this.#obey(Buffer.from(randomised(frame.subarray(1))));
    } else if (control < 0x80) this.output(ashFrame((control & 0x08 ? 0x80 : 0xa0) | this.#expected));
    this.#send();
  }

  #obey(command: Buffer): void {
    this.#sequence = command[0];
    if (command.length === 4 && command[2] === 0x00) {
      this.commands.push(0);
      this.#versionAgreed = command[3] === this.version;
      this.#send(bytes(command[0], "80 00", this.version, 2, u16(0x7450)));
      return;
    }
    const header = this.#header(0, 0);
    const id = command[this.version >= 8 ? 3 : header.length - 1];
    const [parameter] = command.subarray(header.length);
    const answer = (...parts: Parameters<typeof bytes>) => this.#send(bytes(this.#header(0x80, id), ...parts));
    const status = (value: number) => answer(integer(value, this.version >= 14 ? 4 : 1));
    const invalid = (reason: number) => this.#send(bytes(this.#header(0x80, 0x58), reason));
    this.commands.push(id);
    if (!command.subarray(0, header.length).equals(this.#header(0, id))) invalid(0x38);
    else if (id === 0) {
      this.#versionAgreed = parameter === this.version;
      answer(this.version, 2, u16(0x7450));
    } else if (!this.#versionAgreed) invalid(0x30);
    else if (!this.hasMfglib || ![0x83, 0x84, 0x8a].includes(id)) invalid(0x31);
    else if (this.receiving === (id === 0x83)) status(1);
    else if (id === 0x8a && (parameter < 11 || parameter > 26)) status(0x8a);
    else {
      this.receiving = id !== 0x84 && (id === 0x8a || parameter === 1);
      this.channel = id === 0x8a ? parameter : 11;
      status(0);
    }
  }

  #header(control: number, id: number): Buffer {
    if (this.version >= 8) return Buffer.of(this.#sequence, control, 0x01, id, 0x00);
    if (this.version >= 5) return Buffer.of(this.#sequence, control, 0xff, 0x00, id);
    return Buffer.of(this.#sequence, control, id);
  }

  #callback(frame: Uint8Array): Buffer {
    const header = this.#header(this.#overflowed ? 0x91 : 0x90, 0x8e);
    this.#overflowed = false;
    const last = this.version >= 8 ? Buffer.of(0x0f, 0x00) : frame.subarray(-2);
    return Buffer.concat([header, Buffer.of(110, -60, frame.length), frame.subarray(0, -2), last]);
  }

  #send(message?: Uint8Array): void {
    if (message) this.#queue.push(message);
    while (this.#queue.length > 0 && this.#unacked.length < WINDOW && !this.failed) {
      this.#unacked.push(...this.#queue.splice(0, 1));
      this.#transmit(this.#unacked.length - 1, 0);
      if (this.#unacked.length === 1) this.#awaitAck();
    }
  }

  #transmit(index: number, repeatFlag: number): void {
    const control = (((this.#oldest + index) & 7) << 4) | repeatFlag | this.#expected;
    this.output(this.spoil(ashData(control, this.#unacked[index])));
  }

  #repeat(): void {
    this.repeats += this.#unacked.length;
    for (const index of this.#unacked.keys()) this.#transmit(index, 0x08);
    this.#awaitAck();
  }

  #awaitAck(): void {
    clearTimeout(this.#timer);
    if (this.#unacked.length === 0) return;
    this.#timer = setTimeout(() => {
      if (++this.#timeouts <= MOST_TIMEOUTS) return this.#repeat();
      this.failed = true;
      this.receiving = false;
      this.output(ashFrame(0xc2, bytes(2, 0x51)));
    }, this.ackTimeoutMs).unref();
  }
}
