// Sniffer sticks as their firmwares' protocols describe them. They share no code with the drivers.
import { bytes, integer, u16, u32 } from "../../captures/samples/bytes.ts";

export abstract class SimulatedStick {
  /** Sends bytes to the host. */
  output: (chunk: Uint8Array) => void = () => {};
  channel: number | undefined;
  receiving = false;
  /** Runs before each reply; false loses the reply. */
  beforeReply: () => boolean = () => true;
  protected pending: Buffer = Buffer.alloc(0);
  readonly #received: Buffer[] = [];

  /** All that the host has sent. */
  get received(): Buffer {
    return Buffer.concat(this.#received);
  }

  input(chunk: Buffer): void {
    this.#received.push(chunk);
    this.pending = Buffer.concat([this.pending, chunk]);
    for (let used = this.consume(); used > 0; used = this.consume()) this.pending = this.pending.subarray(used);
  }

  /** A frame with its FCS is on the air. */
  hear(frame: Uint8Array, microseconds = Math.round(performance.now() * 1000)): void {
    if (this.receiving) this.output(this.wrap(frame, microseconds));
  }

  abstract wrap(frame: Uint8Array, microseconds: number): Buffer;

  /** Acts on the start of `pending`, and says how many bytes that took. */
  protected abstract consume(): number;

  protected reply(message: Uint8Array): void {
    if (this.beforeReply()) this.output(message);
  }

  protected takeLine(act: (line: string) => void): number {
    const end = this.pending.indexOf("\n");
    if (end >= 0) act(this.pending.toString("latin1", 0, end));
    return end + 1;
  }
}

const sum = (data: Uint8Array): number => data.reduce((total, byte) => total + byte, 0) & 0xff;

export class NxpStick extends SimulatedStick {
  wrap(frame: Uint8Array, microseconds: number): Buffer {
    const time = integer((microseconds - (microseconds % 16)) % 2 ** 40, 5).reverse();
    return this.message(0x80, bytes(time, frame.length, frame, 0, 110, 1));
  }

  /** Like the firmware's, this parser trusts the length and has no timeout. */
  protected consume(): number {
    const { pending } = this;
    if (pending.length < 3) return 0;
    if (pending[0] !== 0 || pending[1] !== 1) return 1;
    const length = pending[2] + 3;
    if (pending.length < length) return 0;
    if (sum(pending.subarray(2, length - 1)) === 0)
      this.reply(this.message(0x81, bytes(this.obey(pending[3], pending[4]))));
    return length;
  }

  private obey(id: number, value: number): number {
    if (id > 1) return 1;
    if (id === 0) {
      if (value < 11 || value > 26) return 2;
      this.channel = value;
      return 0;
    }
    if (this.receiving === (value === 1)) return this.receiving ? 3 : 4;
    this.receiving = value === 1;
    return 0;
  }

  private message(id: number, payload: Buffer): Buffer {
    const body = bytes(payload.length + 3, id, payload);
    return bytes(0, 1, body, -sum(body) & 0xff, 4);
  }
}

export class JeromeStick extends SimulatedStick {
  transmitted = false;

  wrap(data: Uint8Array, microseconds: number): Buffer {
    return bytes(
      u32(Math.floor(microseconds / 1e6)),
      u32(microseconds % 1e6),
      u32(data.length),
      u32(data.length),
      data,
    );
  }

  protected consume(): number {
    return this.takeLine((line) => {
      const start = /^STA:(\d\d)/.exec(line);
      if (start) {
        this.channel = Number(start[1]);
        this.receiving = true;
        const kilohertz = Buffer.alloc(4);
        kilohertz.writeFloatBE(2_405_000 + 5000 * (this.channel - 11));
        this.reply(this.wrap(bytes("07 00 00", this.channel, kilohertz), 0));
      } else if (line.startsWith("STO")) this.receiving = false;
      else if (line.startsWith("BRQ")) this.transmitted = true;
      else this.reply(this.wrap(bytes("07 00 01", Buffer.from(line.slice(0, 63), "latin1"), 0), 0));
    });
  }
}

export class SensniffStick extends SimulatedStick {
  override receiving = true;

  wrap(frame: Uint8Array): Buffer {
    return bytes("c1 1f fe 72 02 00 00", frame.length, frame.subarray(0, -2), integer(-60, 1), 0x80 | 110);
  }

  protected consume(): number {
    if (this.pending.length < 9) return 0;
    if (this.pending.toString("hex", 0, 8) !== "c11ffe7202840001") return 1;
    this.channel = this.pending[8];
    this.reply(bytes("c1 1f fe 72 02 01 00 01", this.channel));
    return 9;
  }
}

export class NrfStick extends SimulatedStick {
  private echo = true;

  wrap(frame: Uint8Array, microseconds: number): Buffer {
    const hex = bytes(frame.subarray(0, -2), "37 00").toString("hex");
    return Buffer.from(`received: ${hex} power: -60 lqi: 110 time: ${microseconds}\r\n`);
  }

  protected consume(): number {
    return this.takeLine((typed) => {
      const line = typed.trim();
      if (this.echo) this.output(Buffer.from(`${line}\r\n`));
      if (line === "sleep" || line === "receive") this.receiving = line === "receive";
      else if (line === "shell echo off") this.echo = false;
      else if (line === "channel") this.reply(Buffer.from(`${this.channel}\r\n`));
      else if (line.startsWith("channel ")) this.channel = Number(line.slice(8));
      else if (line) this.output(Buffer.from(`\x1b[1;31m${line}: command not found\r\n\x1b[m`));
      this.output(Buffer.from("\x1b[1;32muart:~$ \x1b[m"));
    });
  }
}

/** Unless changed, a CC1352P with firmware 1.10, whose 802.15.4 PHY has the index in TI's guide. */
export class TiStick extends SimulatedStick {
  firmwareId = 0x50;
  version = 0x010a;
  /** A higher index is refused. A lower index is accepted, and is some other PHY. */
  phyIndex = 0x11;
  private phySet = false;

  wrap(frame: Uint8Array, microseconds: number): Buffer {
    const payload = bytes(integer(microseconds, 6), frame.length, frame, integer(-60, 1), 0x80);
    return bytes("40 53 c0", u16(payload.length), payload, "40 45");
  }

  protected consume(): number {
    const { pending } = this;
    if (pending.length < 8) return 0;
    if (pending.toString("latin1", 0, 2) !== "@S") return 1;
    const end = 5 + pending.readUInt16LE(3);
    if (pending.length < end + 3) return 0;
    const answer =
      sum(pending.subarray(2, end)) === pending[end] ? this.obey(pending[2], pending.subarray(5, end)) : bytes(2);
    const body = bytes(0x80, u16(answer.length), answer);
    this.reply(bytes("40 53", body, sum(body), "40 45"));
    return end + 3;
  }

  private obey(type: number, payload: Buffer): Buffer {
    const wrongState = bytes(4);
    if (type === 0x40) return bytes("00 50 13 21", this.firmwareId, u16(this.version));
    if (this.receiving !== (type === 0x42)) return wrongState;
    if (type === 0x47 && payload[0] > this.phyIndex) return bytes(5);
    if (type === 0x47) this.phySet = payload[0] === this.phyIndex;
    else if (type === 0x45) this.channel = 11 + (payload.readUInt16LE(0) - 2405) / 5;
    else this.receiving = type === 0x41 && this.phySet;
    return bytes(0);
  }
}

/** ZiGate's coordinator image, which answers Get Version with a Status message and cannot sniff. */
export class ZigateCoordinator extends SimulatedStick {
  wrap(): Buffer {
    return bytes();
  }

  protected consume(): number {
    const end = this.pending.indexOf(0x03) + 1;
    if (this.pending.toString("hex", 0, end).endsWith("01021010021002101003"))
      this.reply(bytes("01 80 02 10 02 10 02 15 95 02 10 02 10 02 10 10 02 10 03"));
    return end;
  }
}

/** Something that answers nothing. */
export class DeadStick extends ZigateCoordinator {
  protected override consume(): number {
    return this.pending.length;
  }
}
