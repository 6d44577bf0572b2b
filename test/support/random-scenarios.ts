// Homes made from a seed, each with one fault planted in it or none, and what the analysis must make of them.
import { Analysis } from "../../analysis/analysis.ts";
import type { BootCounter, Device } from "../../captures/samples/device.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { Simulation } from "../../captures/samples/simulation.ts";
import { captureOf } from "./engine.ts";

/** A finding that must be there. */
interface Planted {
  code: string;
  device?: Device;
  /** Unix seconds: the fault's span, which the finding must touch. */
  from: number;
  to: number;
  needsKey?: boolean;
  /** It is true, but need not be found. */
  isOptional?: boolean;
  isKeylessOnly?: boolean;
  /** The other end of a link, which may be named instead. */
  peer?: Device;
}

const NEW_KEY = "00112233445566778899aabbccddeeff";

class RandomHome extends Simulation {
  readonly routers: Device[] = [];
  readonly lamps: Device[] = [];
  readonly sensors: Device[] = [];
  readonly planted: Planted[] = [];

  constructor(seed: number, routers?: number) {
    super({ seed, missedShare: (seed % 5) * 0.05 });
    const parent = () => this.pick([this.hub, this.hub, ...this.routers]);
    for (let left = routers ?? this.between(2, 6); left > 0; left--) {
      const options = { parent: parent(), period: this.between(10, 60) };
      const isLamp = this.lamps.length === 0 || this.pick([true, false]);
      this.routers.push(isLamp ? this.lamp(options) : this.plug(options));
      if (isLamp) this.lamps.push(this.routers[this.routers.length - 1]);
    }
    for (let left = this.between(2, 5); left > 0; left--) {
      const habits = { search: this.pick(["orphan", "rejoin"] as const), roams: this.pick([true, false]) };
      const periods = { period: this.between(30, 180), pollPeriod: this.pick([3, 7, 7, 30]) };
      this.sensors.push(this.sensor({ parent: parent(), ...habits, ...periods }));
    }
    this.run(this.between(300, 500));
  }

  between(least: number, most: number) {
    return least + this.net.air.below(most - least + 1);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.net.air.below(choices.length)];
  }

  /** A counter that stands just short of EmberZNet's multiple hardly jumps, and nothing could tell that boot. */
  bootCounter({ counters }: Device, mayBeZero = true): BootCounter {
    const ahead = { ahead: this.between(1000, 1250) };
    const ember = counters.nwkSecurity % 4096 < 3100 ? "ember" : ahead;
    return this.pick<BootCounter>([ember, ember, ahead, mayBeZero ? "zero" : ember]);
  }

  /** Does something, and expects findings that touch the time that it takes. */
  plant(expected: Omit<Planted, "from" | "to">[], happen: () => unknown) {
    const from = this.net.now;
    happen();
    this.planted.push(...expected.map((each) => ({ ...each, from, to: this.net.now })));
    return this;
  }

  outage(device: Device, seconds: number, returns = true) {
    const counter = this.bootCounter(device);
    this.plant([{ code: "device-silent", device }], () => this.switchOff(device).run(seconds));
    // With no key, it takes two secured frames to show a boot, and a sensor sends few.
    return returns ? this.switchOn(device, counter).run(device.sleepy ? 900 : 400) : this;
  }

  leftBehind(change: (ignoredBy: Device[]) => unknown, needsKey = false) {
    const device = this.pick(this.routers);
    const sleepers = this.sensors.map((sensor) => ({ code: "device-left-behind", device: sensor, isOptional: true }));
    const expected = [{ code: "device-left-behind", device, needsKey }, ...sleepers];
    return this.plant(expected, () => {
      change([device]);
      this.run(600);
    });
  }
}

const home = (seed: number, routers?: number) => new RandomHome(seed, routers);

/** Each makes a home from a seed. Seeds 0 to 4, and so on, leave 0 to 20 % of its frames unheard. */
export const SCENARIOS: Record<string, (seed: number) => RandomHome> = {
  "all is well": (seed) => home(seed).run(900),
  "devices fade from the sniffer"(seed) {
    const h = home(seed);
    for (let fade = 0; fade < 3; fade++) h.fade([h.pick(h.net.devices)], h.between(20, 600)).run(h.between(30, 200));
    return h;
  },
  "a device fades for good"(seed) {
    const h = home(seed);
    return h.fade([h.pick(h.net.devices)], h.between(100, 1500));
  },
  "the sniffer is carried away from half the home"(seed) {
    const h = home(seed);
    const far = h.net.devices.filter(() => h.pick([true, false]));
    return h.fade(far, h.between(100, 900)).run(h.pick([0, 300]));
  },
  "the sniffer pauses"(seed) {
    const h = home(seed);
    return h
      .pause(h.between(10, 90))
      .run(200)
      .pause(h.between(100, 4000))
      .run(h.pick([5, 30, 300]));
  },
  "a router is off for a while"(seed) {
    const h = home(seed);
    return h.outage(h.pick(h.routers), h.between(90, 900));
  },
  "a router is off for good"(seed) {
    const h = home(seed);
    return h.outage(h.pick(h.routers), h.between(300, 900), false);
  },
  "the hub is off for a while"(seed) {
    const h = home(seed);
    return h.outage(h.hub, h.between(90, 900));
  },
  "the hub is off for good"(seed) {
    const h = home(seed);
    return h.outage(h.hub, h.between(300, 900), false);
  },
  "a hub with no routers is off"(seed) {
    const h = home(seed, 0);
    return h.outage(h.hub, h.between(200, 1800), h.pick([true, false]));
  },
  "the hub is off for 15 hours"(seed) {
    const h = home(seed, seed % 3);
    return h.outage(h.hub, 15 * 3600);
  },
  "the hub is never heard"(seed) {
    const h = home(seed, 0);
    h.plug({ period: h.between(10, 60) });
    h.switchOff(h.hub).run(300).net.frames.length = 0;
    return h.plant([{ code: "device-silent", device: h.hub }], () => h.run(600));
  },
  "the whole house loses power"(seed) {
    const h = home(seed);
    const mains = [h.hub, ...h.routers];
    const counters = mains.map((device) => h.bootCounter(device));
    // With nobody left to call it, a router that comes back 1,000 ahead after long may as well have run on unheard.
    const silent = mains.map((device, index) => ({
      code: "device-silent",
      device,
      isOptional: typeof counters[index] === "object",
    }));
    h.plant(silent, () => h.switchOff(...mains).run(h.between(120, 3600)));
    for (const [index, router] of h.routers.entries()) h.switchOn(router, counters[index + 1]).run(h.between(0, 2));
    return h.run(h.between(20, 60)).switchOn(h.hub, counters[0]).run(600);
  },
  "a sensor's battery is changed"(seed) {
    const h = home(seed);
    return h.outage(h.pick(h.sensors), h.between(400, 1800));
  },
  "a router keeps restarting"(seed) {
    const h = home(seed);
    const [device, counter] = [h.pick(h.routers), h.pick<BootCounter>(["ember", { ahead: 1024 }])];
    return h.plant([{ code: "restart-loop", device }], () => {
      for (let boot = 0; boot < 8; boot++)
        h.switchOff(device).run(h.between(1, 20)).switchOn(device, counter).run(h.between(40, 200));
    });
  },
  "the hub restarts"(seed) {
    const h = home(seed);
    const counter = h.bootCounter(h.hub, false);
    return h.plant([{ code: "device-restarted", device: h.hub }], () => h.switchOn(h.hub, counter).run(60)).run(300);
  },
  "the PAN id changes"(seed) {
    const h = home(seed);
    const reporter = h.pick([undefined, h.routers[0]]);
    const { air } = h.net;
    const [heard, from] = [air.frames.length, air.now];
    h.leftBehind((ignoredBy) => h.changePan(0x3c4d, { reporter, ignoredBy }));
    // With no key, only the beacon shows why the PAN id changed.
    const isBeaconHeard = (air.frames[heard].buffer[0] & 7) === 0;
    h.planted.push({ code: "pan-conflict", from, to: air.now, needsKey: !isBeaconHeard });
    return h;
  },
  "the key changes"(seed) {
    const h = home(seed);
    return h.leftBehind((ignoredBy) => h.changeKey(NEW_KEY, { ignoredBy }));
  },
  "the channel changes"(seed) {
    const h = home(seed);
    const from = h.net.now;
    h.leftBehind((ignoredBy) => h.changeChannel(25, { ignoredBy }), true);
    // With no key the order cannot be read, and those that obey it are only heard to go.
    h.planted.push({ code: "device-silent", from, to: h.net.now, isOptional: true, isKeylessOnly: true });
    return h;
  },
  "a hop is poor"(seed) {
    const h = home(seed);
    const device = h.pick(h.lamps);
    h.command(device, 5).weakenLink(device, device.parent as Device, 0.45 + 0.2 * h.net.air.random());
    return h.plant([{ code: "link-poor", device, peer: device.parent }], () => h.run(900));
  },
  "a hop works one way"(seed) {
    const h = home(seed);
    const device = h.pick(h.lamps);
    h.command(device, 10);
    device.lossTo.set(device.parent as Device, 0.95);
    return h.plant([{ code: "link-poor", device, peer: device.parent }], () => h.run(900));
  },
  "a child stops polling"(seed) {
    const h = home(seed);
    const device = h.sensor({ parent: h.pick(h.routers) });
    h.command(device, 40).run(200);
    device.isPolling = false;
    return h.plant([{ code: "child-not-polling", device, needsKey: true }], () => h.run(600));
  },
  "a device raises a storm"(seed) {
    const h = home(seed, 4);
    const device = h.pick([...h.routers, ...h.sensors]);
    return h.plant([{ code: "broadcast-storm", device }], () => h.storm(device, 400, h.between(1, 3)).run(600));
  },
};

export function analysisOf({ net }: Simulation, hasKey = true) {
  return new Analysis(captureOf(net.frames, hasKey ? [SYNTHETIC_KEY, NEW_KEY] : [])).finish();
}

/** What is wrong with the analysis: the planted causes that it misses, and the warnings that none of them explains. */
export function mistakesIn(scenario: RandomHome, hasKey: boolean): string[] {
  const { findings, capture } = analysisOf(scenario, hasKey);
  const all = Array.from(findings.ids, (id) => findings.get(id));
  const tells = (
    { code, device, peer, from, to, isKeylessOnly }: Planted,
    { kind, frame, endFrame = frame, device: node }: (typeof all)[0],
  ) =>
    kind.code === code &&
    !(isKeylessOnly && hasKey) &&
    (device === undefined || [device, peer].some((each) => each?.address === node?.address)) &&
    capture.timeOf(frame) <= to &&
    (endFrame > capture.count || capture.timeOf(endFrame) >= from);
  const isPlanted = (id: number | undefined): boolean =>
    id !== undefined && (scenario.planted.some((each) => tells(each, all[id - 1])) || isPlanted(all[id - 1].cause));
  const missed = scenario.planted.filter(
    (each) => !each.isOptional && (hasKey || !each.needsKey) && !all.some((finding) => tells(each, finding)),
  );
  const unexplained = all.filter(({ id, severity }) => severity !== "note" && !isPlanted(id));
  return [
    ...missed.map(({ code, device }) => `missed ${code} of ${device?.role} 0x${device?.address.toString(16)}`),
    ...unexplained.map(
      ({ severity, kind, frame, message }) => `${severity} ${kind.code} at frame ${frame}: ${message}`,
    ),
  ];
}
