import { describe, expect, it } from "vitest";
import { bytes, text } from "../../../captures/samples/bytes.ts";
import { Hub } from "../../../captures/samples/hub.ts";
import { announce, join, rejoin, updateDevice } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { Home } from "../../support/scripted-home.ts";

const CLIMATE = { manufacturer: "Tervo", model: "TH2", deviceType: 0x0302, servers: [0, 0x402], clients: [0x19] };
const SENSOR_IEEE = "02:5a:1a:62:00:00:00:03";

const profileOf = (home: Home, address: string) => home.read().devices.find((device) => device.address === address);

describe("a device's identity", () => {
  it.each<[string, (home: Home) => unknown]>([
    ["an announcement", (home) => announce(home, home.sensor)],
    ["its parent's Update Device", (home) => updateDevice(home, home.sensor)],
    ["a NWK header", (home) => home.zcl(home.sensor, home.hub, 6, "18 01 0b 00 00", { ieeeAddresses: true })],
    [
      "an address response",
      (home) => home.zdp(home.sensor, home.hub, 0x8001, bytes("01 00", home.sensor.ieeeOnAir, "d452")),
    ],
  ])("is learnt from %s, though it is out of the sniffer's reach", (_, happen) => {
    const home = new Home();
    home.sensor.heard = false;
    home.report(home.sensor, 0x0402, "0000 29 3408");
    expect(profileOf(home, "0x52d4")).toMatchObject({ ieee: null, transmissions: 0 });
    happen(home);
    expect(profileOf(home, "0x52d4")?.ieee).toBe(SENSOR_IEEE);
  });

  it("is learnt from the security header of each hop", () => {
    const home = new Home();
    home.report(home.sensor, 0x0402, "0000 29 3408");
    expect(home.read().devices.map(({ address, ieee }) => `${address} ${ieee}`)).toEqual([
      "0x0000 02:5a:1a:62:00:00:00:01",
      "0x1a2b 02:5a:1a:62:00:00:00:02",
      `0x52d4 ${SENSOR_IEEE}`,
    ]);
  });

  it("stays one across a rejoin under a new address and parent", () => {
    const home = new Home();
    join(home, home.sensor);
    new Hub(home).interview(home.sensor, CLIMATE);
    rejoin(home.wait(600), home.sensor, { parent: home.hub, address: 0x9999 });
    const after = home.report(home.sensor, 0x0402, "0000 29 3408");
    const { devices, procedures } = home.read();
    expect(devices.map(({ label }) => label)).toEqual(["coordinator (0x0000)", "0x1a2b", "TH2 (0x9999)"]);
    expect(devices[2]).toMatchObject({
      formerAddresses: ["0x52d4"],
      addresses: [{ address: "0x52d4" }, { address: "0x9999", firstFrame: after.frame, lastFrame: after.frame }],
      parent: { address: "0x0000" },
    });
    expect(procedures.map(({ device }) => device?.id)).toEqual([devices[2].id, devices[2].id]);
  });

  it("is kept apart from that of a neighbour's device with the same address", () => {
    const home = new Home();
    const nextDoor = new SyntheticNetwork({ air: home.air, pan: 0x2222, key: "aa".repeat(16) });
    const theirs = nextDoor.router({ address: 0x1a2b });
    for (const round of [1, 2, 3]) {
      home.report(home.lamp, 0x0000, "0500 42", text("Ours"));
      nextDoor.zcl(theirs, nextDoor.coordinator, 0x0000, bytes(0x18, round, "0a 0500 42", text("Theirs")));
    }
    const { devices, topology, faults } = home.read(90, [SYNTHETIC_KEY, "aa".repeat(16)]);
    expect(devices.map(({ pan, label }) => `${pan} ${label}`)).toEqual([
      "0x1a62 coordinator (0x0000)",
      "0x1a62 Ours (0x1a2b)",
      "0x2222 coordinator (0x0000)",
      "0x2222 Theirs (0x1a2b)",
    ]);
    expect([topology.links.length, faults]).toEqual([2, []]);
  });

  it("is not made from noise, or from a damaged PAN id", () => {
    const home = new Home();
    home.raw("41 88 01 3412 ffff 7856 ff ff ff");
    home.raw("63 88 01 621a 0000 7777 04", { badFcs: true });
    const { frame } = home.say(home.hub, 0xfffd, 0x0006, 0x11, 0x01);
    Object.assign(home.frames[frame - 1], { fcs: "bad" }).buffer[3] ^= 0x10;
    expect(home.read().devices.map(({ pan, address }) => `${pan} ${address}`)).toEqual([
      "0x1a62 0x0000",
      "0x1a62 0x1a2b",
    ]);
  });
});

describe("a device's profile", () => {
  it("holds its role, make, firmware, battery, descriptor and last values", () => {
    const home = new Home();
    new Hub(home).interview(home.sensor, CLIMATE);
    home.report(home.sensor, 0x0000, "0040 42", text("1.2.3"));
    home.report(home.sensor, 0x0001, "2000 20 1d", "2100 20 a1");
    home.report(home.sensor, 0x0402, "0000 29 3408");
    const last = home.report(home.sensor, 0x0402, "0000 29 6608");
    const profile = profileOf(home, "0x52d4");
    expect(profile).toMatchObject({
      role: "end-device",
      sleepy: true,
      parent: { address: "0x1a2b" },
      manufacturer: "Tervo",
      model: "TH2",
      firmware: "1.2.3",
      battery: { percent: 80.5, volts: 2.9 },
      endpoints: [{ endpoint: 1, deviceType: { name: "Temperature Sensor" } }],
    });
    expect(profile?.endpoints[0].clusters.slice(2)).toMatchObject([
      { name: "OTA Upgrade", sides: ["client"] },
      { sides: ["server"], attributes: [{ name: "MeasuredValue", value: 21.5, unit: "°C", frame: last.frame }] },
    ]);
  });

  it("lists the attributes and commands discovered", () => {
    const home = new Home();
    home.say(home.lamp, home.hub, 0x0006, 0x18, "0d 01 0000 10 0140 21");
    home.say(home.lamp, home.hub, 0x0006, 0x18, "12 01 00 02");
    expect(profileOf(home, "0x1a2b")?.endpoints[0].clusters).toMatchObject([
      { attributes: [{ name: "OnOff" }, { name: "OnTime" }], commandsReceived: [{ name: "Off" }, { name: "Toggle" }] },
    ]);
  });

  it("holds the groups and scenes that it accepted, until their group is removed", () => {
    const home = new Home();
    for (const response of ["00 00 0100", "00 00 0200", "00 89 0300"])
      home.say(home.lamp, home.hub, 0x0004, 0x19, response);
    for (const response of ["04 00 0100 05", "04 00 0200 06"]) home.say(home.lamp, home.hub, 0x0005, 0x19, response);
    home.say(home.lamp, home.hub, 0x0004, 0x19, "03 00 0200");
    expect(profileOf(home, "0x1a2b")?.endpoints).toMatchObject([
      { groups: [{ group: "0x0001" }], scenes: [{ group: "0x0001", scene: 5 }] },
    ]);
  });

  it("holds its bindings until it joins afresh", () => {
    const home = new Home();
    new Hub(home).bind(home.lamp, 0x0006);
    expect(profileOf(home, "0x1a2b")?.bindings).toMatchObject([
      { cluster: { name: "On/Off" }, target: "coordinator (0x0000) endpoint 1" },
    ]);
    join(home, home.lamp);
    expect(profileOf(home, "0x1a2b")?.bindings).toEqual([]);
  });

  it("measures its signal, airtime, retries and poll interval", () => {
    const home = new Home();
    home.sensor.rssi = -70;
    for (const retries of [0, 0, 0, 1]) home.wait(7.5).poll(home.sensor, { retries });
    const profile = profileOf(home, "0x52d4");
    // Five frames of 18 bytes, at 32 µs a byte.
    expect(profile).toMatchObject({ transmissions: 5, airtimeMs: 2.9, retryPercent: 20, pollInterval: 7.5 });
    expect(profile?.rssi?.mean).toBeCloseTo(-70, -0.6);
  });
});

describe("the map", () => {
  it("leads each device to the coordinator by the hops heard", () => {
    const home = new Home();
    home.report(home.sensor, 0x0402, "0000 29 3408");
    const { topology } = home.read();
    expect(topology.devices.map(({ node }) => topology.uplinkOf(node)?.address)).toEqual([undefined, 0x0000, 0x1a2b]);
  });

  it.each([
    ["11", 0, "good"],
    ["31", 0, "fair"],
    ["17", 0, "poor"],
    ["11", 2, "poor"],
  ])("grades a link with the costs %s and %i retries a frame as %s", (costs, macRetries, quality) => {
    const home = new Home();
    home.nwkCommand(home.lamp, 0xfffc, `08 61 0000 ${costs}`, { radius: 1 });
    for (let frame = 0; frame < 10; frame++)
      home.zcl(home.lamp, home.hub, 6, bytes(0x18, frame, "0b 00 00"), { macRetries });
    expect(profileOf(home, "0x1a2b")?.links).toMatchObject([{ device: { address: "0x0000" }, quality }]);
  });

  it("has a child that only a neighbour table mentions", () => {
    const home = new Home();
    home.zdp(
      home.lamp,
      home.hub,
      0x8031,
      bytes("01 00 01 00 01", Buffer.alloc(8, 1), home.sensor.ieeeOnAir, "d452 12 00 02 c8"),
    );
    expect(profileOf(home, "0x52d4")).toMatchObject({
      ieee: SENSOR_IEEE,
      role: "end-device",
      parent: { address: "0x1a2b" },
      lastFrame: null,
      links: [{ lqi: 200 }],
    });
  });
});
