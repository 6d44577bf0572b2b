import type { CapturedFrame } from "../frame.ts";
import { bytes, u16 } from "./bytes.ts";
import type { Device } from "./device.ts";
import { type Attribute, ENERGY, HUMIDITY, Hub, LEVEL, ON_OFF, POWER, TEMPERATURE, typedValue } from "./hub.ts";
import { join } from "./joining.ts";
import { SyntheticNetwork } from "./network.ts";
import { Timeline } from "./timeline.ts";

export interface BusyOptions {
  frames: number;
  /** Besides the coordinator; two in five are routers. 50 unless given. */
  devices?: number;
  seed?: number;
  /** Starts with a join, which gives the key away. Without it the frames need SYNTHETIC_KEY. */
  revealKey?: boolean;
}

const CHILDREN_PER_ROUTER = 4;

/** A busy, healthy, encrypted network of several hops, for as many frames as are asked for, in flat memory. */
export function* busyNetwork({ frames, devices = 50, seed, revealKey = true }: BusyOptions): Generator<CapturedFrame> {
  const net = new SyntheticNetwork({ seed });
  const timeline = populate(net, devices, revealKey);
  let left = frames;
  while (left > 0 && timeline.step()) {
    const heard = net.frames.splice(0).slice(0, left);
    left -= heard.length;
    yield* heard;
  }
}

function populate(net: SyntheticNetwork, count: number, revealKey: boolean): Timeline {
  const { air, coordinator } = net;
  const hub = new Hub(net);
  const timeline = new Timeline(net);
  const routers = [coordinator];

  const reportEvery = (device: Device, attribute: Attribute, period: number, next: () => number): void => {
    hub.bind(device, attribute.cluster);
    hub.configure(device, attribute, { min: 1, max: period * 2, change: 1 });
    timeline.every(period, () => hub.report(device, attribute, next()));
  };
  /** A value that stays near `centre` and is never the same twice running. */
  const wander = (centre: number, step: number): (() => number) => {
    let value = centre;
    return () => {
      const upwards = air.random() < 0.5 + (centre - value) / (step * 20);
      value += (upwards ? 1 : -1) * (1 + air.below(step));
      return value;
    };
  };

  const runLamp = (lamp: Device): void => {
    hub.interview(lamp, { manufacturer: "Lumara", model: "A60", deviceType: 0x0101, servers: [0, 3, 4, 5, 6, 8] });
    timeline.every(40, () => hub.command(lamp, 0x0006, air.below(3)));
    timeline.every(60, () => hub.command(lamp, 0x0008, 0x04, bytes(1 + air.below(254), u16(5))));
    timeline.every(90, () => hub.read(lamp, 0x0006, [[ON_OFF.id, typedValue(ON_OFF, air.below(2))]]));
    timeline.every(120, () => hub.read(lamp, 0x0008, [[LEVEL.id, typedValue(LEVEL, 1 + air.below(254))]]));
  };
  const runPlug = (plug: Device): void => {
    hub.interview(plug, { manufacturer: "Voltik", model: "SP-16", deviceType: 0x0051, servers: [0, 6, 0x702, 0xb04] });
    let energy = air.below(100_000);
    reportEvery(plug, POWER, 20, wander(600, 40));
    reportEvery(plug, ENERGY, 120, () => ++energy);
  };
  const runSensor = (sensor: Device): void => {
    hub.interview(sensor, { manufacturer: "Tervo", model: "TH-2", deviceType: 0x0302, servers: [0, 1, 0x402, 0x405] });
    reportEvery(sensor, TEMPERATURE, 60, wander(2100, 15));
    reportEvery(sensor, HUMIDITY, 90, wander(4800, 60));
    timeline.every(20, () => net.poll(sensor));
  };

  const routerCount = Math.ceil(count * 0.4);
  for (let index = 0; index < count; index++) {
    const isRouter = index < routerCount;
    const device = isRouter
      ? net.router({ parent: routers[Math.floor(index / CHILDREN_PER_ROUTER)] })
      : net.endDevice({ parent: routers[air.below(routers.length)] });
    if (isRouter) routers.push(device);
    if (index === 0 && revealKey) join(net, device);
    const run = isRouter ? [runLamp, runPlug][index % 2] : runSensor;
    timeline.at(index * 2, () => run(device));
  }
  for (const router of routers) timeline.every(15, () => hub.linkStatus(router));
  timeline.every(120, () => net.zcl(coordinator, { group: 1 }, 0x0006, bytes(0x11, coordinator.next("zcl"), 0x02)));
  timeline.every(60, () => net.nwkCommand(coordinator, 0xfffc, bytes("01 08", air.below(256), "fc ff 00")));
  return timeline;
}
