import assert from "node:assert/strict";
import { blankFrame } from "../../captures/frame.ts";
import type { Firmware } from "../../captures/sniffers/firmware.ts";
import { FIRMWARES } from "../../captures/sniffers/probe.ts";
import { Scanner } from "../../captures/sniffers/scanner.ts";
import { ACK, BEACON_REQUEST, hex, withFcs } from "../support/capture-files.ts";
import { JeromeStick, NrfStick, NxpStick, SensniffStick, TiStick } from "../support/simulated-sticks.ts";
import type { Target } from "./campaign.ts";

const STICKS = { nxp: NxpStick, jerome: JeromeStick, sensniff: SensniffStick, nrf: NrfStick, ti: TiStick };

/** Every byte is part of a message or counted as skipped, little is held back, and frames lie inside their message. */
function scan(firmware: Firmware, input: Buffer): string {
  const kinds = [];
  let accounted = 0;
  const frame = blankFrame();
  const scanner = new Scanner(
    firmware,
    (message) => {
      accounted += message.length;
      const { kind } = firmware.read(message, frame);
      const { start, end, buffer, trailer, fcs } = frame;
      if (kind === "frame")
        assert(start <= end && end - start <= 127 && end + (trailer === "none" ? 0 : 2) <= buffer.length);
      kinds.push(kind === "frame" ? fcs : kind);
    },
    (count) => {
      accounted += count;
    },
  );
  const piece = 1 + (input.length % 97);
  for (let at = 0; at < input.length; at += piece) {
    scanner.push(input.subarray(at, at + piece));
    if (input[at] & 1) scanner.settle();
    assert(scanner.waiting < 4096);
  }
  scanner.finish();
  assert.equal(accounted, input.length);
  return kinds.slice(0, 8).join();
}

export const SERIAL_TARGETS: Target[] = FIRMWARES.map((firmware) => ({
  name: `serial-${firmware.name}`,
  words: firmware.name === "nrf" ? ["received:", "\r\n"] : undefined,
  seeds() {
    const stick = new STICKS[firmware.name]();
    return [
      Buffer.concat([BEACON_REQUEST, ACK, ACK].map((frame, index) => stick.wrap(hex(withFcs(frame)), 16_000 * index))),
    ];
  },
  run: (input) => scan(firmware, input),
}));
