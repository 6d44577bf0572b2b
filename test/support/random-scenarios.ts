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
    this.run(this.between(180, 400));
  }

  between(least: number, most: number) {
    return least + this.net.air.below(most - least + 1);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.net.air.below(choices.length)];
  }

  get bootCounter(): BootCounter {
    return this.pick<BootCounter>(["ember", "ember", { ahead: this.between(1000, 1250) }, "zero"]);
  }

  /** Does something, and expects findings that touch the time that it takes. */
  plant(expected: Omit<Planted, "from" | "to">[], happen: () => unknown) {
    const from = this.net.now;
    happen();
    this.planted.push(...expected.map((each) => ({ ...each, from, to: this.net.now })));
    return this;
  }

  outage(device: Device, seconds: number, returns = true) {
    const counter = this.bootCounter;
    this.plant([{ code: "device-silent", device }], () => this.switchOff(device).run(seconds));
    return returns ? this.switchOn(device, counter).run(400) : this;
  }

  leftBehind(change: (ignoredBy: Device[]) => unknown, cause?: string, needsKey = false) {
    const device = this.pick(this.routers);
    const sleepers = this.sensors.map((sensor) => ({ code: "device-left-behind", device: sensor, isOptional: true }));
    const expected = [
      { code: "device-left-behind", device, needsKey },
      ...sleepers,
      ...(cause ? [{ code: cause }] : []),
    ];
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
    const silent = mains.map((device) => ({ code: "device-silent", device }));
    h.plant(silent, () => h.switchOff(...mains).run(h.between(120, 3600)));
    for (const router of h.routers) h.switchOn(router, h.bootCounter).run(h.between(0, 2));
    return h.run(h.between(20, 60)).switchOn(h.hub).run(600);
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
    const counter = h.pick<BootCounter>(["ember", { ahead: 1250 }]);
    return h.plant([{ code: "device-restarted", device: h.hub }], () => h.switchOn(h.hub, counter).run(60)).run(300);
  },
  "the PAN id changes"(seed) {
    const h = home(seed);
    const reporter = h.pick([undefined, h.routers[0]]);
    return h.leftBehind((ignoredBy) => h.changePan(0x3c4d, { reporter, ignoredBy }), "pan-conflict");
  },
  "the key changes"(seed) {
    const h = home(seed);
    return h.leftBehind((ignoredBy) => h.changeKey(NEW_KEY, { ignoredBy }));
  },
  "the channel changes"(seed) {
    const h = home(seed);
    return h.leftBehind((ignoredBy) => h.changeChannel(25, { ignoredBy }), undefined, true);
  },
  "a hop is poor"(seed) {
    const h = home(seed);
    const device = h.pick(h.lamps);
    h.command(device, 5).weakenLink(device, device.parent as Device, 0.45 + 0.2 * h.net.air.random());
    return h.plant([{ code: "link-poor", device }], () => h.run(900));
  },
  "a hop works one way"(seed) {
    const h = home(seed);
    const device = h.pick(h.lamps);
    h.command(device, 10);
    device.lossTo.set(device.parent as Device, 0.95);
    return h.plant([{ code: "link-poor", device }], () => h.run(900));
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
    { code, device, from, to }: Planted,
    { kind, frame, endFrame = frame, device: node }: (typeof all)[0],
  ) =>
    kind.code === code &&
    (device === undefined || node?.address === device.address) &&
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
