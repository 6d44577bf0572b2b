// Three quarters of an hour in a made-up home. Every brand, address and key in it is invented.
import { bytes, integer, text, u16, u32 } from "./bytes.ts";
import type { Device } from "./device.ts";
import {
  type Attribute,
  BATTERY,
  ENERGY,
  HUMIDITY,
  Hub,
  LEVEL,
  ON_OFF,
  POWER,
  type Product,
  type Reporting,
  TEMPERATURE,
  TEST_MANUFACTURER,
} from "./hub.ts";
import { announce, join, permitJoining, updateLinkKey } from "./joining.ts";
import { SyntheticNetwork } from "./network.ts";
import { Timeline } from "./timeline.ts";

const MINUTE_S = 60;
const LENGTH_S = 45 * MINUTE_S;
const COMMENT = "Synthetic: made by zigscope's generator (captures/samples/home.ts). No real network, device or key.";

const COLOUR_LAMP = {
  manufacturer: "Lumara",
  model: "A60 Colour",
  deviceType: 0x010d,
  servers: [0, 3, 4, 5, 6, 8, 0x300],
};
const WHITE_LAMP = { manufacturer: "Lumara", model: "GU10 White", deviceType: 0x0101, servers: [0, 3, 4, 5, 6, 8] };
const DIMMER = { manufacturer: "Lumara", model: "Dimmer", deviceType: 0x0104, servers: [0, 1, 3], clients: [6, 8] };
const PLUG = {
  manufacturer: "Voltik",
  model: "Plug 16A",
  deviceType: 0x0051,
  servers: [0, 3, 6, 0x702, 0xb04],
  clients: [0x0a, 0x19],
};
const CLIMATE = { manufacturer: "Tervo", model: "Climate TH2", deviceType: 0x0302, servers: [0, 1, 3, 0x402, 0x405] };
const OUTDOOR = { manufacturer: "Tervo", model: "Outdoor T1", deviceType: 0x0302, servers: [0, 1, 3, 0x402] };
const CONTACT = { manufacturer: "Keyhaven", model: "Door Contact", deviceType: 0x0402, servers: [0, 1, 3, 0x500] };
const PROBE = { manufacturer: "Fernwick", model: "Soil Probe", deviceType: 0x000c, servers: [0, 1, 3, 0xfc42] };

/** Hundredths of a per cent, in a cluster that no dissector knows. */
const SOIL_MOISTURE: Attribute = { cluster: 0xfc42, id: 0x0000, type: "uint16", manufacturer: TEST_MANUFACTURER };

export const syntheticHomePcapng = (): Uint8Array => syntheticHome().pcapng(COMMENT);

export function syntheticHome(): SyntheticNetwork {
  const home = new Home();
  const { net } = home;
  const lamp = net.router({ address: 0x1a2b, rssi: -52 });
  const plug = net.router({ address: 0x4c71, rssi: -61 });
  const hallLamp = net.router({ address: 0x7e05, parent: plug, rssi: -77 });
  const bathroom = net.endDevice({ address: 0x52d4, rssi: -64 });
  const door = net.endDevice({ address: 0x93f8, parent: lamp, rssi: -69 });
  const garden = net.endDevice({ address: 0xb61c, parent: hallLamp, rssi: -84 });
  const dimmer = net.endDevice({ address: 0x2e90, parent: lamp, rssi: -57 });
  const probe = net.endDevice({ address: 0xd347, parent: plug, rssi: -72 });

  home.at(0, () => bathroomSensorJoins(home, bathroom));
  home.at(12, () => lampsAreUsed(home, lamp, hallLamp, dimmer));
  home.at(20, () => washingMachineRuns(home, plug));
  home.at(30, () => gardenSensorRunsDown(home, garden));
  home.at(45, () => plantIsWatered(home, probe));
  home.at(2 * MINUTE_S, () => doorContactJoins(home, door));
  home.at(37 * MINUTE_S, () => firmwareIsUpdated(home, plug));
  home.at(5, () => {
    for (const router of [net.coordinator, lamp, plug, hallLamp])
      home.timeline.every(30, () => home.hub.linkStatus(router));
  });
  while (home.timeline.step(LENGTH_S));
  return net;
}

class Home {
  readonly net = new SyntheticNetwork({
    seed: 42,
    start: Date.UTC(2025, 5, 14, 18) / 1000,
    coordinator: { rssi: -41 },
  });
  readonly hub = new Hub(this.net);
  readonly timeline = new Timeline(this.net);

  at(time: number, happen: () => void): void {
    this.timeline.at(time, happen);
  }

  meet(device: Device, product: Product, until?: number): void {
    this.hub.interview(device, product);
    if (device.sleepy) this.timeline.every(MINUTE_S, () => this.net.poll(device), until);
  }

  /** Sets reporting up, and has the device follow it as `measure` changes with the minutes. */
  watch(
    device: Device,
    attribute: Attribute,
    rule: Reporting,
    measure: (minutes: number) => number,
    until?: number,
  ): void {
    const { hub, timeline } = this;
    hub.bind(device, attribute.cluster);
    hub.configure(device, attribute, rule);
    let last: { time: number; value: number } | undefined;
    const sample = (): void => {
      const time = timeline.elapsed;
      const value = Math.round(measure(time / MINUTE_S));
      const changed = last && time - last.time > rule.min && Math.abs(value - last.value) >= (rule.change ?? 1);
      if (last && !changed && time - last.time < rule.max - 1) return;
      last = { time, value };
      hub.report(device, attribute, value);
    };
    timeline.every(1, sample, until);
  }
}

/** Straight lines through [minute, value] points. */
function curve(...points: [number, number][]): (minutes: number) => number {
  return (minutes) => {
    const next = points.findIndex(([at]) => at > minutes);
    if (next < 0) return points[points.length - 1][1];
    const [[from, low], [to, high]] = [points[next - 1], points[next]];
    return low + ((high - low) * (minutes - from)) / (to - from);
  };
}

/** The join gives the network key away. Later someone takes a shower. */
function bathroomSensorJoins(home: Home, sensor: Device): void {
  permitJoining(home.net, 254);
  join(home.net.wait(2.4), sensor);
  updateLinkKey(home.net.wait(0.3), sensor, "11c0ffee2233445566778899aabbccdd");
  home.meet(sensor, CLIMATE);
  const temperature = curve([0, 2140], [11, 2155], [15, 2330], [21, 2460], [26, 2345], [34, 2240], [45, 2185]);
  const humidity = curve([0, 4820], [11, 4870], [14, 7300], [20, 8850], [24, 7400], [32, 6050], [45, 5280]);
  home.watch(sensor, TEMPERATURE, { min: 10, max: 300, change: 20 }, temperature);
  home.watch(sensor, HUMIDITY, { min: 10, max: 300, change: 200 }, humidity);
  home.watch(sensor, BATTERY, { min: 60, max: 900, change: 2 }, () => 200);
}

/** Two faults: the white lamp refuses a colour command, and later is switched off at the wall for six minutes. */
function lampsAreUsed(home: Home, lamp: Device, hallLamp: Device, dimmer: Device): void {
  const { hub, net } = home;
  const living = { group: 0x0001 };
  const state = { on: 0, level: 254 };
  home.meet(lamp, COLOUR_LAMP);
  home.meet(hallLamp, WHITE_LAMP);
  home.meet(dimmer, DIMMER);
  hub.exchange(
    net.coordinator,
    lamp,
    0x0004,
    [0x11, 0x00, u16(living.group), text("")],
    [0x19, "00 00", u16(living.group)],
  );
  home.watch(lamp, ON_OFF, { min: 0, max: 600 }, () => state.on);
  home.watch(lamp, LEVEL, { min: 1, max: 600, change: 1 }, () => state.level);

  const dim = (level: number): void => {
    hub.command(lamp, 0x0008, 0x04, bytes(level, u16(4)));
    Object.assign(state, { on: 1, level });
  };
  const press = (on: number): void => {
    net.zcl(dimmer, living, 0x0006, bytes(0x11, dimmer.next("zcl"), on));
    state.on = on;
  };
  const warm = bytes(u16(370), u16(10));
  home.at(1.2 * MINUTE_S, () => press(1));
  home.at(4 * MINUTE_S, () => dim(127));
  home.at(6.1 * MINUTE_S, () => hub.command(hallLamp, 0x0006, 0x01));
  home.at(9 * MINUTE_S, () => hub.command(lamp, 0x0300, 0x0a, warm));
  home.at(9 * MINUTE_S + 1, () => hub.command(hallLamp, 0x0300, 0x0a, warm, 0xc3));
  home.at(10 * MINUTE_S, () => hub.command(hallLamp, 0x0006, 0x00));
  home.at(13 * MINUTE_S, () => press(0));
  home.at(23 * MINUTE_S, () => press(1));
  home.at(24 * MINUTE_S, () => dim(203));
  home.at(30 * MINUTE_S, () => {
    hallLamp.isOn = false;
  });
  for (const minute of [30.1, 30.5, 33]) home.at(minute * MINUTE_S, () => hub.command(hallLamp, 0x0006, 0x01));
  home.at(36 * MINUTE_S, () => {
    hallLamp.boot();
    announce(net, hallLamp);
  });
  home.at(36.3 * MINUTE_S, () => hub.command(hallLamp, 0x0006, 0x01));
  home.at(35 * MINUTE_S, () => dim(64));
  home.at(41 * MINUTE_S, () => hub.command(hallLamp, 0x0006, 0x00));
}

/** It heats, tumbles and spins. */
function washingMachineRuns(home: Home, plug: Device): void {
  const { hub, net } = home;
  home.meet(plug, PLUG);
  const one = bytes(0x21, u16(1));
  hub.read(plug, 0x0b04, [
    [0x0604, one],
    [0x0605, one],
  ]);
  hub.read(plug, 0x0702, [
    [0x0300, "30 00"],
    [0x0301, bytes(0x22, integer(1, 3))],
    [0x0302, bytes(0x22, integer(1000, 3))],
  ]);
  const load = curve(
    [0, 2],
    [5, 2],
    [5.1, 70],
    [7, 70],
    [7.1, 1960],
    [16, 1930],
    [16.1, 130],
    [28, 120],
    [31, 480],
    [33, 510],
    [33.3, 2],
  );
  const drum = (minutes: number): number => (load(minutes) > 50 ? 35 * Math.abs((minutes % 1.5) - 0.75) : 0);
  home.watch(plug, POWER, { min: 10, max: 120, change: 25 }, (minutes) => load(minutes) + drum(minutes));
  home.watch(
    plug,
    ENERGY,
    { min: 60, max: 600, change: 20 },
    curve([0, 48_210], [7, 48_213], [16, 48_506], [33, 48_562]),
  );
  home.at(15 * MINUTE_S, () => {
    const secondsSince2000 = Math.round(net.now) - Date.UTC(2000, 0) / 1000;
    hub.exchange(plug, net.coordinator, 0x000a, [0x10, "00 00 00"], [0x18, "01 00 00 00 e2", u32(secondsSince2000)]);
  });
}

/** A fault: three hops away, its battery gives out and it falls silent. */
function gardenSensorRunsDown(home: Home, sensor: Device): void {
  const end = 26 * MINUTE_S;
  home.meet(sensor, OUTDOOR, end);
  home.watch(
    sensor,
    TEMPERATURE,
    { min: 30, max: 120, change: 25 },
    curve([0, 1880], [10, 1815], [18, 1690], [26, 1640]),
    end,
  );
  home.watch(sensor, BATTERY, { min: 60, max: 1800, change: 2 }, curve([0, 18], [16, 12], [26, 2]), end);
}

function plantIsWatered(home: Home, probe: Device): void {
  home.meet(probe, PROBE);
  const moisture = curve([0, 2310], [19, 2240], [21, 6120], [27, 5480], [45, 5150]);
  home.watch(probe, SOIL_MOISTURE, { min: 30, max: 300, change: 150 }, moisture);
  // Its own command, "watered": millilitres, then seconds.
  const watered = bytes(0x01, u16(350), 95);
  home.at(21 * MINUTE_S, () =>
    home.hub.exchange(probe, home.net.coordinator, 0xfc42, [bytes(0x1d, u16(TEST_MANUFACTURER)), watered]),
  );
}

/** It joins through a router and enrols as an IAS zone. */
function doorContactJoins(home: Home, door: Device): void {
  const { hub, net } = home;
  const { coordinator } = net;
  const zone = 7;
  join(net, door);
  home.meet(door, CONTACT);
  hub.exchange(coordinator, door, 0x0500, [0x10, "02 10 00 f0", coordinator.ieeeOnAir], [0x18, "04 00"]);
  hub.exchange(door, coordinator, 0x0500, [0x19, "01 15 00", u16(TEST_MANUFACTURER)], [0x11, "00 00", zone]);
  hub.read(door, 0x0500, [
    [0x0000, "30 01"],
    [0x0001, "31 15 00"],
  ]);
  const notify = (open: number): void =>
    hub.exchange(door, coordinator, 0x0500, [0x09, 0x00, u16(0x20 | open), 0, zone, u16(0)], [0x10, "0b 00 00"]);
  for (const [minute, seconds] of [
    [6, 14],
    [30, 48],
    [40.5, 9],
  ]) {
    home.at(minute * MINUTE_S, () => notify(1));
    home.at(minute * MINUTE_S + seconds, () => notify(0));
  }
}

function firmwareIsUpdated(home: Home, plug: Device): void {
  const { hub, net } = home;
  const blockSize = 48;
  const version = (number: number): Buffer => bytes(u16(TEST_MANUFACTURER), u16(0x0016), u32(number));
  const [running, offered] = [version(0x01020000), version(0x01030000)];
  const code = Buffer.from(Array.from({ length: 900 }, () => net.air.below(256)));
  const size = 56 + 6 + code.length;
  const name = Buffer.from("Voltik Plug 16A (synthetic)".padEnd(32, "\0"));
  const image = bytes(
    "1e f1 ee 0b 00 01 38 00 00 00",
    offered,
    u16(2),
    name,
    u32(size),
    u16(0),
    u32(code.length),
    code,
  );
  const ask = (request: Buffer, reply: Buffer): void =>
    hub.exchange(plug, net.coordinator, 0x0019, [0x01, request], [0x19, reply]);

  ask(bytes("01 00", running), bytes("02 00", offered, u32(size)));
  const fetch = (offset: number): void => {
    if (offset >= size) {
      ask(bytes("06 00", offered), bytes(0x07, offered, u32(0), u32(0)));
      return;
    }
    const block = image.subarray(offset, offset + blockSize);
    ask(bytes("03 00", offered, u32(offset), blockSize), bytes("05 00", offered, u32(offset), block.length, block));
    home.at(home.timeline.elapsed + 0.5, () => fetch(offset + blockSize));
  };
  fetch(0);
}
