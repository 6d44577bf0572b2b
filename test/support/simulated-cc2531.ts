// TI's sniffer image for the CC2531, and a USB socket for it behind usb-stand-in.cjs. It shares no code with the driver.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bytes, u16, u32 } from "../../captures/samples/bytes.ts";
import { SimulatedStick } from "./simulated-sticks.ts";
import { TcpPort } from "./tcp-port.ts";

export function cc2531Record(frame: Uint8Array, microseconds: number): Buffer {
  const body = bytes(u32((microseconds * 32) % 2 ** 32), frame.length, frame.subarray(0, -2), 73 - 60, 0x80 | 110);
  return bytes(0, u16(body.length), body);
}

/** It is given USB setup packets, and what it sends has the endpoint and a length before it. */
export class Cc2531Stick extends SimulatedStick {
  power = 0;
  /** Each as `request index data`, in hex. */
  requests: string[] = [];
  #polls = 0;

  wrap(frame: Uint8Array, microseconds: number): Buffer {
    return this.#from(3, cc2531Record(frame, microseconds));
  }

  protected consume(): number {
    const { pending } = this;
    if (pending.length < 8) return 0;
    const [type, request, , , index] = pending;
    const end = 8 + (type === 0x40 ? pending.readUInt16LE(6) : 0);
    if (pending.length < end) return 0;
    this.requests.push(bytes(request, index, pending.subarray(8, end)).toString("hex"));
    this.reply(this.#from(0, this.#obey(request, index, pending[8])));
    return end;
  }

  #obey(request: number, index: number, value: number): Buffer {
    if (request === 0xc0) return bytes("31 25 31 05 02 00 01 00");
    // The radio takes a moment to come up.
    if (request === 0xc6) return bytes(++this.#polls < 3 ? 2 : this.power);
    if (request === 0xc5) this.power = index;
    else if (request === 0xd2 && index === 0 && !this.receiving) this.channel = value;
    else if (request === 0xd0) this.receiving = this.power === 4 && this.#polls >= 3;
    else if (request === 0xd1) this.receiving = false;
    return bytes();
  }

  #from(endpoint: number, data: Buffer): Buffer {
    return bytes(endpoint, u16(data.length), data);
  }
}

export class UsbPort extends TcpPort {
  productId = 0x16ae;
  readonly #descriptor = join(this.folder, "usb-device.json");
  /** For the zigscope that is to see this port. */
  readonly env = {
    NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL("usb-stand-in.cjs", import.meta.url)))}`,
    USB_STAND_IN: this.#descriptor,
  };

  override get path(): string {
    return "usb:1-2.4";
  }

  override async plug<Stick extends SimulatedStick>(stick: Stick): Promise<Stick> {
    await super.plug(stick);
    writeFileSync(this.#descriptor, JSON.stringify({ productId: this.productId, port: this.number }));
    return stick;
  }

  override unplug(): Promise<void> {
    rmSync(this.#descriptor, { force: true });
    return super.unplug();
  }
}
