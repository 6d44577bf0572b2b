import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { heardNetworks } from "../../../analysis/devices/networks.ts";
import { diagnose } from "../../../analysis/results/diagnosis.ts";
import { causeHeadline } from "../../../analysis/results/diagnosis-text.ts";
import { rejoin } from "../../../captures/samples/joining.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { Simulation } from "../../../captures/samples/simulation.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { captureOf } from "../../support/engine.ts";
import { analysisOf } from "../../support/random-scenarios.ts";

const THEIR_KEY = "00112233445566778899aabbccddee00";

/** A healthy home, and a busier and fainter neighbour whose lamp is off for good. */
function street(ourSeconds = 300) {
  const ours = new Simulation({ coordinator: { rssi: -40 } });
  const theirs = new Simulation({ air: ours.net.air, pan: 0x7777, key: THEIR_KEY, coordinator: { rssi: -80 } });
  ours.lamp({ rssi: -50, period: 60 });
  const lamps = [1, 2, 3].map(() => theirs.lamp({ rssi: -85, period: 20 }));
  for (let second = 0; second < 300; second++) {
    if (second === 200) theirs.switchOff(lamps[0]);
    if (second < ourSeconds) ours.run(0.5);
    theirs.run(0.5);
  }
  return ours.net;
}

describe("the user's own networks", () => {
  const listed = (keys: string[], named: number[] = [], net = street()) =>
    heardNetworks(new Analysis(captureOf(net.frames, keys)).finish().devices, named).map(
      ({ network, own }) => `${network.pan.toString(16)}${own ? " own" : ""}`,
    );

  it.each([
    ["the loudest, with no key", [], [], ["1a62 own", "7777"]],
    ["the one that a key opens, however faint", [THEIR_KEY], [], ["7777 own", "1a62"]],
    ["all that keys open, the busiest first", [THEIR_KEY, SYNTHETIC_KEY], [], ["7777 own", "1a62 own"]],
    ["the one named, whatever the keys", [SYNTHETIC_KEY], [0x7777], ["7777 own", "1a62"]],
    ["none, when the one named is not there", [SYNTHETIC_KEY], [0x1234], ["7777", "1a62"]],
  ])("are %s", (_, keys, named, expected) => expect(listed(keys, named)).toEqual(expected));

  it("are not a loud one that has under a tenth of the busiest's frames", () => {
    expect(listed([], [], street(60))).toEqual(["7777 own", "1a62"]);
  });
});

it.each([true, false])("a network is one across a change of PAN id, and answers to both (key: %s)", (hasKey) => {
  const home = new Simulation();
  home.lamp();
  home.sensor();
  const analysis = analysisOf(home.run(120).changePan(0x3c4d).run(120), hasKey);
  for (const named of [0x1a62, 0x3c4d]) {
    const heard = heardNetworks(analysis.devices, [named]);
    expect(heard.map(({ network, own, members }) => [network.pan, network.formerPans, own, members.length])).toEqual([
      [0x3c4d, [0x1a62], true, 3],
    ]);
  }
});

describe("the verdict", () => {
  function judged(happen: (home: Simulation, lamps: Simulation["hub"][]) => unknown, hasKey = true) {
    const home = new Simulation();
    const lamps = [1, 2, 3].map(() => home.lamp({ period: 15 }));
    home.plug({ period: 15 });
    home.plug({ period: 15 });
    happen(home.run(300), lamps);
    const analysis = analysisOf(home.run(300), hasKey);
    return { analysis, ...diagnose(analysis).networks[0] };
  }

  it.each<[string, string, Parameters<typeof judged>[0], boolean?]>([
    ["healthy", "all is well", () => {}],
    ["healthy", "there is only a note", (home, [lamp]) => home.switchOn(lamp, { ahead: 1000 })],
    ["unknown", "all seems well with no key", () => {}, false],
    ["degraded", "a lamp is off, with no key", (home, [lamp]) => home.switchOff(lamp), false],
    ["degraded", "two of six devices are off", (home, lamps) => home.switchOff(...lamps.slice(1))],
    ["failing", "three of six are", (home, lamps) => home.switchOff(...lamps)],
    ["degraded", "the hub was off", (home) => home.switchOff(home.hub).run(120).switchOn(home.hub)],
    ["failing", "the hub is still off", (home) => home.switchOff(home.hub)],
  ])("is %s when %s", (verdict, _, happen, hasKey) => expect(judged(happen, hasKey).verdict).toBe(verdict));

  it("counts the time of a link that is poor both ways once", () => {
    const { causes } = judged((home, [lamp]) => home.command(lamp, 3).weakenLink(lamp, home.hub, 0.5));
    expect(causes).toMatchObject([{ kind: { code: "link-poor" }, ids: { length: 2 } }]);
    expect(causes[0].seconds).toBeCloseTo(290, -1.5);
  });

  it("heads a cause with what is true of all its occurrences", () => {
    const { analysis, causes } = judged((home, [lamp]) => {
      for (const seconds of [200, 700]) home.switchOff(lamp).run(seconds).switchOn(lamp, { ahead: 1000 }).run(100);
    });
    expect(causes.map((cause) => causeHeadline(analysis, cause))).toEqual([
      expect.stringMatching(/^0x\w{4} was silent twice, for 15 min[^,]* in all$/),
    ]);
  });

  it("gives both addresses of a nameless device that has since taken another", () => {
    const { analysis, causes } = judged((home, [lamp]) => {
      home.switchOff(lamp).run(200).switchOn(lamp, { ahead: 1000 }).run(100);
      rejoin(home.net, lamp, { address: 0x77ee });
    });
    expect(causeHeadline(analysis, causes[0])).toMatch(/^0x(?!77ee)\w{4} \(later 0x77ee\) was silent once/);
  });
});

describe("on the command line", () => {
  function saved() {
    const path = join(scratchFolder(), "street.pcapng");
    writeFileSync(path, street().pcapng());
    return [path, "--key", SYNTHETIC_KEY];
  }

  it("`networks` lists the user's own first, each with its verdict", () => {
    expect(zigscope(["networks", ...saved(), "--format", "ndjson"]).json()).toMatchObject([
      { pan: "0x1a62", formerPans: [], channel: 15, own: true, devices: 2, verdict: "healthy" },
      { pan: "0x7777", own: false, devices: 4, verdict: "degraded" },
    ]);
    expect(zigscope(["networks", ...saved()]).lines[2]).toMatch(/^0x7777 +neighbour +degraded +15 +4 /);
  });

  it("a neighbour's fault is in NDJSON, but not in the text or the exit status, until `--network` names it", () => {
    const input = saved();
    const ours = zigscope(["check", ...input]);
    expect(ours).toMatchObject({ status: 0, stdout: expect.stringContaining("1 neighbouring network (0x7777)") });
    expect(ours.stdout).not.toContain("device-silent");
    expect(zigscope(["check", ...input, "--format", "ndjson"]).json()).toMatchObject([
      { code: "device-silent", network: "0x7777" },
    ]);
    expect(zigscope(["check", ...input, "--network", "0x7777"])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^PAN 0x7777 on channel 15, with 4 devices, is degraded.*device-silent/s),
    });
  });
});
