import assert from "node:assert/strict";
import { blankFrame } from "../../captures/frame.ts";
import { coordinatorProtocol } from "../../captures/sniffers/coordinator-protocols.ts";
import type { Firmware } from "../../captures/sniffers/firmware.ts";
import { cc2531 } from "../../captures/sniffers/firmwares/cc2531.ts";
import { streamFirmwares } from "../../captures/sniffers/probe.ts";
import { Scanner } from "../../captures/sniffers/scanner.ts";
import { ACK, BEACON_REQUEST, hex, withFcs } from "../support/capture-files.ts";
import { cc2531Record } from "../support/simulated-cc2531.ts";
import { ashData, EmberStick } from "../support/simulated-ember.ts";
import { hdlcFrame, RcpStick } from "../support/simulated-rcp.ts";
import { JeromeStick, NrfStick, NxpStick, SensniffStick, TiStick } from "../support/simulated-sticks.ts";
import type { Target } from "./campaign.ts";

const WRAPPERS = {
  nxp: () => new NxpStick(),
  jerome: () => new JeromeStick(),
  sensniff: () => new SensniffStick(),
  nrf: () => new NrfStick(),
  ti: () => new TiStick(),
  rcp: () => new RcpStick(),
  // Until a version is agreed, the driver reads version 4.
  ember: () => new EmberStick(4),
  cc2531: () => ({ wrap: cc2531Record }),
};
const RESET_DONE = hex("1a c1 02 0b 0a 52 7e");

const firmwares = (): Firmware[] => [...streamFirmwares(), cc2531(undefined)];
const fresh = (name: string): Firmware => firmwares().find((firmware) => firmware.name === name);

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

const streamTargets: Target[] = firmwares().map(({ name }) => ({
  name: `serial-${name}`,
  words: name === "nrf" ? ["received:", "\r\n"] : undefined,
  seeds() {
    const stick = WRAPPERS[name]();
    const messages = [BEACON_REQUEST, ACK, ACK].map((frame, index) => stick.wrap(hex(withFcs(frame)), 16_000 * index));
    return [Buffer.concat(name === "ember" ? [RESET_DONE, ...messages] : messages)];
  },
  run: (input) => `${scan(fresh(name), input)} ${coordinatorProtocol(input)?.title}`,
}));

/** A mutation seldom passes a CRC, so these put a right one on what lies inside. */
export const SERIAL_TARGETS: Target[] = [
  ...streamTargets,
  {
    name: "serial-ezsp",
    seeds: () => [hex(`00 90 8e 6e c4 0a ${withFcs(BEACON_REQUEST)}`)],
    run: (input) => scan(fresh("ember"), Buffer.concat([RESET_DONE, ashData(0x00, input)])),
  },
  {
    name: "serial-spinel",
    seeds: () => [hex(`80 06 71 0a00 ${withFcs(BEACON_REQUEST)} c4 80 0000 0a00 0f 6e 40420f0000000000 0100 00`)],
    run: (input) => scan(fresh("rcp"), hdlcFrame(input)),
  },
];
