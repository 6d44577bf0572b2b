// TI's sniffer image for the CC2531. It takes vendor requests, and streams records: a type, a length and a body.
import { setTimeout as sleep } from "node:timers/promises";
import { LONGEST_FRAME_BYTES } from "../../frame.ts";
import { beginFrame } from "../../links/unwrapper.ts";
import { CC253X_RSSI_OFFSET_DB, takeSignalTrailer } from "../../trailer.ts";
import type { Firmware } from "../firmware.ts";
import { INCOMPLETE, NONE } from "../scanner.ts";

/** USB control transfers. Each gives false or undefined when it fails. */
export interface VendorRequests {
  tell(request: number, index: number, ...data: number[]): Promise<boolean>;
  query(request: number, length: number): Promise<Buffer | undefined>;
}

/** No source explains `prepare`, which whsniff sends before the channel. */
const Request = { identity: 0xc0, setPower: 0xc5, power: 0xc6, prepare: 0xc9, start: 0xd0, stop: 0xd1, channel: 0xd2 };
const Power = { off: 0, on: 4 };
const Type = { frame: 0, tick: 1 };
const BODY_AT = 3;
const FRAME_AT = BODY_AT + 5;
const SHORTEST_FRAME_BYTES = 5;
const TICKS_PER_MICROSECOND = 32;
const IDENTITY_BYTES = 256;
const POWER_POLLS = 100;
const POWER_POLL_MS = 20;

export function cc2531(usb: VendorRequests): Firmware {
  let powered = false;
  const powerUp = async (): Promise<boolean> => {
    await usb.query(Request.identity, IDENTITY_BYTES);
    if (!(await usb.tell(Request.setPower, Power.on))) return false;
    for (let poll = 0; poll < POWER_POLLS; poll++) {
      if ((await usb.query(Request.power, 1))?.[0] === Power.on) return usb.tell(Request.prepare, 0);
      await sleep(POWER_POLL_MS);
    }
    return false;
  };

  return {
    name: "cc2531",
    baudRates: [],
    controlLines: "asserted",
    clock: { wrapsAt: 2 ** 32 / TICKS_PER_MICROSECOND, wrapsOften: true },

    measure(bytes, at) {
      if (bytes[at] > Type.tick) return NONE;
      if (bytes.length < at + BODY_AT) return INCOMPLETE;
      const length = BODY_AT + bytes.readUInt16LE(at + 1);
      const frameLength = length - FRAME_AT;
      if (bytes[at] === Type.tick ? length !== BODY_AT + 1 : frameLength < 0 || frameLength > LONGEST_FRAME_BYTES)
        return NONE;
      if (bytes.length < at + length) return INCOMPLETE;
      return bytes[at] === Type.tick || bytes[at + FRAME_AT - 1] === frameLength ? length : NONE;
    },

    // USB checks every packet, so no record is cut.
    isProven: () => true,

    read(record, frame) {
      if (record[0] === Type.tick || record.length < FRAME_AT + SHORTEST_FRAME_BYTES) return { kind: "other" };
      beginFrame(frame, record, FRAME_AT, record.length);
      takeSignalTrailer(frame, CC253X_RSSI_OFFSET_DB);
      return { kind: "frame", ticks: record.readUInt32LE(BODY_AT) / TICKS_PER_MICROSECOND };
    },

    async start(stick, channel) {
      if (powered) await usb.tell(Request.stop, 0);
      else powered = await powerUp();
      if (!powered || !(await usb.tell(Request.channel, 0, channel)) || !(await usb.tell(Request.channel, 1, 0)))
        return false;
      stick.tuned(channel);
      return usb.tell(Request.start, 0);
    },

    async stop() {
      await usb.tell(Request.stop, 0);
      await usb.tell(Request.setPower, Power.off);
    },
  };
}
