import { describe, expect, it } from "vitest";
import { announce, leave, transportKey } from "../../../../captures/samples/joining.ts";
import { runningHome } from "../../../support/scenario.ts";
import { TOGGLE } from "../asking.ts";

/** The lamp is off for so many seconds, at the start of which the hub sends it so many frames. */
function outage(seconds: number, calls = 0) {
  const cast = runningHome();
  const { scenario, net, hub, lamp } = cast;
  lamp.isOn = false;
  for (let call = 0; call < calls; call++) net.wait(0.1).zcl(hub, lamp, 0x0006, TOGGLE);
  scenario.idle(seconds);
  const back = (counter?: Parameters<typeof lamp.boot>[0] | "none") => {
    if (counter === "none") lamp.isOn = true;
    else lamp.boot(counter);
    cast.well.linkStatus(lamp);
    return scenario.idle(60);
  };
  return { ...cast, back };
}

describe("a router that comes back by a restart", () => {
  it.each([true, false])(
    "was silent from its last frame to its first, and that explains what was lost (key: %s)",
    (hasKey) => {
      const { scenario, back } = outage(120, 3);
      if (!hasKey) scenario.keys = [];
      const [silence, ...rest] = back({ ahead: 1000 }).findings();
      expect(silence).toMatchObject({ code: "device-silent", severity: "error", device: "0x1a2b", cause: null });
      expect(silence.message).toContain("was silent for 2 min, and came back by a restart");
      expect(Math.round((silence.endTime ?? 0) - (silence.time ?? 0))).toBe(120);
      expect(rest.map(({ code, cause }) => `${code} ${cause}`)).toEqual([
        ...Array(hasKey ? 3 : 0).fill("default-response-missing 1"),
        "device-restarted 1",
      ]);
    },
  );

  it.each([
    [39, 0, []],
    [41, 0, ["warning 0x1a2b"]],
    [9, 3, []],
    [11, 3, ["error 0x1a2b"]],
    [11, 2, []],
  ])("after %i s and %i calls in vain: %j", (seconds, calls, verdicts) => {
    expect(outage(seconds, calls).back({ ahead: 1000 }).verdictsOf("device-silent")).toEqual(verdicts);
  });

  it("was silent from its last ack, not from its last Link Status", () => {
    const { scenario, net, hub, lamp, sensor } = runningHome();
    const acks = Array.from({ length: 20 }, () => net.wait(0.5).zcl(hub, lamp, 0x0006, "11 2a 02").macAcks[0]);
    lamp.isOn = false;
    sensor.parent = lamp;
    for (let poll = 0; poll < 3; poll++) net.wait(1).poll(sensor);
    expect(scenario.idle(120).findings()).toMatchObject([{ code: "device-silent", frame: acks[19] }]);
  });

  it("after six hours is believed to have, if it was called in vain, though its usual rate explains the jump", () => {
    expect(
      outage(6 * 3600, 3)
        .back({ ahead: 1200 })
        .verdictsOf("device-restarted"),
    ).toEqual(["note 0x1a2b from device-silent"]);
  });
});

describe("a router that does not come back", () => {
  it.each([
    [30, 9, []],
    [30, 10, ["error 0x1a2b"]],
    [45, 3, ["error 0x1a2b"]],
    [45, 0, []],
    [75, 0, ["warning 0x1a2b"]],
  ])("in %i s, with %i calls in vain: %j", (seconds, calls, verdicts) => {
    expect(outage(seconds, calls).scenario.verdictsOf("device-silent")).toEqual(verdicts);
  });

  it.each([
    [90, []],
    [120, ["warning 0x1a2b"]],
  ])("shows with no key only when a neighbour's list grows shorter: %i s give %j", (seconds, verdicts) => {
    const { scenario } = outage(seconds);
    scenario.keys = [];
    expect(scenario.verdictsOf("device-silent")).toEqual(verdicts);
  });

  it("is not silent after a Leave that no key opens", () => {
    const { scenario, net, lamp } = runningHome();
    scenario.keys = [];
    leave(net, lamp);
    lamp.isOn = false;
    expect(scenario.idle(300).verdicts()).toEqual([]);
  });

  it.each([
    [false, []],
    [true, ["error 0x1a2b"]],
  ])("after it left, and came back (%s): %j", (cameBack, verdicts) => {
    const { scenario, net, hub, lamp } = runningHome();
    leave(net, lamp);
    if (cameBack) announce(net.wait(5), lamp);
    lamp.isOn = false;
    for (let call = 0; call < 3; call++) net.wait(1).zcl(hub, lamp, 0x0006, TOGGLE);
    expect(scenario.idle(120).verdictsOf("device-silent")).toEqual(verdicts);
  });
});

it("a router whose counter stood still was silent, with no restart", () => {
  expect(outage(120).back("none").findings()).toMatchObject([
    { code: "device-silent", message: expect.stringContaining("no sign of a restart") },
  ]);
});

describe("it is the sniffer's doing when", () => {
  it.each([0, 60])("a router fades from it, and is heard again for %i s", (seconds) => {
    const { scenario, lamp } = runningHome();
    lamp.heard = false;
    scenario.idle(900);
    lamp.heard = seconds > 0;
    expect(scenario.idle(seconds).verdicts()).toEqual([]);
  });

  it("it pauses, and the counters run on", () => {
    const { scenario, net } = runningHome();
    net.air.deaf = true;
    scenario.idle(3600);
    net.air.deaf = false;
    expect(scenario.idle(60).verdicts()).toEqual([]);
  });
});

describe("a child that polled every 7 s", () => {
  function polling(seconds: number) {
    const cast = runningHome();
    const poll = (length: number) => {
      for (let time = 0; time < length; time += 7) cast.scenario.idle(7).net.poll(cast.sensor);
    };
    cast.net.zcl(cast.sensor, cast.hub, 0x0402, "18 01 0a 0000 29 3408");
    poll(seconds);
    return { ...cast, poll };
  }

  it.each([
    [140, 295, []],
    [140, 305, ["note 0x52d4"]],
    [56, 305, []],
  ])("for %i s, and then not for %i s: %j", (polled, silent, verdicts) => {
    expect(polling(polled).scenario.idle(silent).verdictsOf("device-silent")).toEqual(verdicts);
  });

  it.each([
    [true, ["warning 0x52d4"]],
    [false, ["error 0x0000"]],
  ])("and is next heard booting was silent only if it had a parent to poll (%s): %j", (isHubOn, verdicts) => {
    const { scenario, net, hub, sensor, poll } = polling(140);
    hub.isOn = isHubOn;
    poll(28);
    scenario.idle(300);
    if (!isHubOn) hub.boot();
    scenario.idle(30);
    sensor.boot();
    net.zcl(sensor, hub, 0x0402, "18 01 0a 0000 29 3408");
    expect(scenario.idle(30).verdictsOf("device-silent")).toEqual(verdicts);
  });

  it("has only faded while its parent's acks go on", () => {
    const { scenario, sensor, poll } = polling(140);
    sensor.heard = false;
    poll(600);
    expect(scenario.verdicts()).toEqual([]);
  });
});

it.each([
  [60, 600, []],
  [600, 60, ["warning 0x1a2b"]],
])("a router that is not heard for %i s, nor in a pause of %i s, and then boots: %j", (seconds, pause, verdicts) => {
  const { scenario, net, back } = outage(seconds);
  net.air.deaf = true;
  scenario.idle(pause + 15);
  net.air.deaf = false;
  expect(back("ember").verdictsOf("device-silent")).toEqual(verdicts);
});

it("routers that stop together for good point to their supply", () => {
  const { scenario, farLamp } = outage(0);
  farLamp.isOn = false;
  const messages = scenario
    .idle(120)
    .findings()
    .map(({ message }) => message);
  expect(messages).toEqual(Array(2).fill(expect.stringContaining("1 other mains device stopped at the same time")));
});

it.each([
  [3, []],
  [40, ["error 0x9630"]],
])("a joiner that is sent the key, and is called in vain %i s later: %j", (seconds, verdicts) => {
  const { scenario, net, hub } = runningHome();
  const joiner = net.router({ address: 0x9630, heard: false });
  transportKey(net, joiner);
  joiner.isOn = false;
  scenario.idle(seconds);
  for (let call = 0; call < 3; call++) net.wait(0.1).zcl(hub, joiner, 0x0006, TOGGLE);
  scenario.keys = [];
  expect(scenario.idle(60).verdictsOf("device-silent")).toEqual(verdicts);
});
