// The steps of each procedure, for the tests of the procedures and of the rules that judge them.
import { type Bytes, bytes, u16, u32 } from "../../../captures/samples/bytes.ts";
import {
  announce,
  associationRequest,
  associationResponse,
  beacon,
  beaconRequest,
  leave,
  permitJoining,
  updateDevice,
} from "../../../captures/samples/joining.ts";
import { Sent } from "../../../captures/samples/mesh.ts";
import { Home, type Script } from "../../support/scripted-home.ts";

export const OWN_KEY = "11c0ffee2233445566778899aabbccdd";
export const NEW_KEY = "0f0e0d0c0b0a09080706050403020100";

const networkKey = (home: Home) =>
  home.apsCommandFrame(home.hub, home.sensor, bytes("05 01", home.key, 0, home.sensor.ieeeOnAir, home.hub.ieeeOnAir), {
    apsSecurity: "transport",
  });
const ask =
  (cluster: number, rest = "") =>
  (home: Home) =>
    home.zdp(home.hub, home.sensor, cluster, bytes(home.hub.next("zdp"), "d4 52", rest));
const tell = (cluster: number, rest: string) => (home: Home) =>
  home.zdp(home.sensor, home.hub, cluster, bytes(home.hub.counters.zdp - 1, "00 d4 52", rest));

export const JOIN: Script = {
  permit: (home) => permitJoining(home),
  beaconRequest: (home) => beaconRequest(home, home.sensor),
  beacon: (home) => beacon(home, home.lamp),
  associationRequest: (home) => associationRequest(home, home.sensor),
  associationResponse: (home) => associationResponse(home, home.sensor),
  updateDevice: (home) => updateDevice(home, home.sensor),
  tunnel: (home) => home.apsCommand(home.hub, home.lamp, bytes(0x0e, home.sensor.ieeeOnAir, networkKey(home))),
  networkKey: (home) => home.route(home.lamp, home.sensor, "data", networkKey(home), { unsecured: true }, new Sent()),
  announce: (home) => announce(home, home.sensor),
  keyRequest: (home) => home.apsCommand(home.sensor, home.hub, "08 04", { apsSecurity: "link" }),
  linkKey: (home) =>
    home.apsCommand(home.hub, home.sensor, bytes("05 04", OWN_KEY, home.sensor.ieeeOnAir, home.hub.ieeeOnAir), {
      apsSecurity: "load",
    }),
  keyVerification: (home) => home.apsCommand(home.sensor, home.hub, bytes("0f 04", home.sensor.ieeeOnAir, OWN_KEY)),
  keyConfirmation: (home) => home.apsCommand(home.hub, home.sensor, bytes("10 00 04", home.sensor.ieeeOnAir)),
  nodeRequest: ask(0x0002),
  node: tell(0x8002, "02 40 80 f1ff 52 5200 002c 5200 00"),
  endpointsRequest: ask(0x0005),
  endpoints: tell(0x8005, "01 01"),
  descriptorRequest: ask(0x0004, "01"),
  descriptor: tell(0x8004, "0a 01 0401 0203 01 01 0204 00"),
  modelRequest: (home) => home.say(home.hub, home.sensor, 0x0000, 0x10, "00 0500"),
  model: (home) => home.answer(home.sensor, home.hub, 0x0000, 0x18, "01 0500 00 42 03 544832"),
};

/** The sensor has been heard on the network. */
export function settled() {
  const home = new Home();
  home.report(home.sensor, 0x0402, "0000 29 3408");
  return home.wait(60);
}

export const ORPHAN: Script = {
  orphan: (home) => home.raw(bytes("43 c8", home.sensor.next("mac"), "ffff ffff", home.sensor.ieeeOnAir, 0x06)),
  realignment: (home) =>
    home.raw(bytes("23 cc 01 ffff", home.sensor.ieeeOnAir, "621a", home.lamp.ieeeOnAir, "08 621a 2b1a 0f d452")),
};

export const LEAVE: Script = {
  request: (home) => home.zdp(home.hub, home.sensor, 0x0034, "07 0000000000000000 00"),
  response: (home) => home.zdp(home.sensor, home.hub, 0x8034, "07 00"),
  leave: (home) => leave(home, home.sensor),
  updateDevice: (home) => updateDevice(home, home.sensor, 2),
};

export const MOVE: Script = {
  report: (home) => home.nwkCommand(home.lamp, home.hub, bytes("09 01", home.hub.ieeeOnAir, u16(home.pan))),
  update: (home) => home.nwkCommand(home.hub, 0xffff, bytes("0a 01", home.hub.ieeeOnAir, "01 3412")),
  use: (home) => Object.assign(home, { pan: 0x1234 }).linkStatus(home.lamp),
};

export const toTarget = (home: Home, command: number, ...rest: Bytes[]) =>
  home.interPan(home.sensor, home.lamp, 0x1000, bytes(0x11, home.sensor.next("zcl"), command, "78563412", ...rest));
export const toInitiator = (home: Home, command: number, ...rest: Bytes[]) =>
  home.interPan(home.lamp, home.sensor, 0x1000, bytes(0x19, home.lamp.next("zcl"), command, "78563412", ...rest));

export const TOUCHLINK: Script = {
  scan: (home) => home.interPan(home.sensor, "broadcast", 0x1000, "11 00 00 78563412 02 13"),
  scanResponse: (home) => toInitiator(home, 0x01, "00 05 81 1000 01000000", Buffer.alloc(8), "00 0b ffff ffff 00 00"),
  request: (home) =>
    toTarget(home, 0x12, Buffer.alloc(8, 1), "04", Buffer.alloc(16, 2), "00 0f 621a 2b1a", Buffer.alloc(12)),
  response: (home) => toInitiator(home, 0x13, 0),
  target: (home) => announce(home, home.lamp),
  initiator: (home) => home.say(home.sensor, home.lamp, 0x0006, 0x11, 0x01),
};

export const FIND_AND_BIND: Script = {
  invoke: (home) => home.say(home.hub, home.sensor, 0x0003, 0x11, "02 04"),
  query: (home) => home.say(home.sensor, 0xffff, 0x0003, 0x11, 0x01),
  identifying: (home) => home.answer(home.lamp, home.sensor, 0x0003, 0x19, "00 b400"),
  descriptorRequest: (home) => home.zdp(home.sensor, home.lamp, 0x0004, "05 2b1a 01"),
  descriptor: (home) => home.zdp(home.lamp, home.sensor, 0x8004, "05 00 2b1a 0c 01 0401 0001 01 02 0300 0600 00"),
};

/** The initiator has told the hub that it is a client of this cluster. */
export function describedWith(cluster: string) {
  const home = new Home();
  home.zdp(home.sensor, home.hub, 0x8004, `01 00 d452 0a 01 0401 0000 01 00 01 ${cluster}`);
  return home;
}

export const grouping = (status: string): Script => ({
  ...FIND_AND_BIND,
  addGroup: (home) => home.say(home.sensor, home.lamp, 0x0004, 0x11, "00 0700 00"),
  group: (home) => home.answer(home.lamp, home.sensor, 0x0004, 0x19, 0x00, status, "0700"),
  stop: (home) => home.say(home.sensor, home.lamp, 0x0003, 0x11, "00 0000"),
});

export const IAS_ZONE = 0x0500;

const write = (home: Home) => home.say(home.hub, home.sensor, IAS_ZONE, 0x10, "02 1000 f0", home.hub.ieeeOnAir);
const written = (home: Home) => home.answer(home.sensor, home.hub, IAS_ZONE, 0x18, "04 00");
const request = (home: Home) => home.say(home.sensor, home.hub, IAS_ZONE, 0x19, "01 1500 f1ff");
const response = (home: Home) => home.say(home.hub, home.sensor, IAS_ZONE, 0x11, "00 00 07");

export const ENROLMENTS: Record<string, Script> = {
  "trip-to-pair": { write, written, request: (home) => request(home.wait(40)), response },
  "auto-enrol-request": { write, written, request, response },
  "auto-enrol-response": { write, written, response },
};

export const TIME = 0x000a;
export const YEAR_2000 = 946_684_800;

export const askTime = (home: Home) => home.wait(60).say(home.lamp, home.hub, TIME, 0x10, "00 0000");
export const serveTime = (home: Home, ahead: number, more = "") =>
  home.answer(home.hub, home.lamp, TIME, 0x18, "01 0000 00 e2", u32(Math.floor(home.now) - YEAR_2000 + ahead), more);
