import { describe, expect, it } from "vitest";
import { bytes, u32 } from "../../../../captures/samples/bytes.ts";
import { associationResponse, switchKey } from "../../../../captures/samples/joining.ts";
import { runningHome } from "../../../support/scenario.ts";
import { TOGGLE } from "../asking.ts";

function afterPanChange() {
  const cast = runningHome();
  cast.lamp.stale.pan = cast.net.pan;
  cast.net.pan = 0x3c4d;
  for (const router of [cast.hub, cast.plug]) cast.well.linkStatus(router);
  return cast;
}

describe("a router on the old PAN id", () => {
  it.each([true, false])("is left behind, and not called silent (key: %s)", (hasKey) => {
    const { scenario, net, hub, lamp } = afterPanChange();
    if (!hasKey) scenario.keys = [];
    scenario.idle(60);
    for (let call = 0; call < 3; call++) net.zcl(hub, lamp, 0x0006, TOGGLE);
    const [first, ...rest] = scenario.idle(120).findings();
    expect(first).toMatchObject({ code: "device-left-behind", severity: "error", device: "0x1a2b", network: "0x3c4d" });
    expect(first.message).toContain("stayed on PAN id 0x1a62 when the network moved to PAN id 0x3c4d");
    expect(rest.map(({ code, cause }) => `${code} ${cause}`)).toEqual(
      Array(hasKey ? 3 : 0).fill("default-response-missing 1"),
    );
  });

  it.each([
    [[4, 5], []],
    [[11], []],
    [[11, 1], ["note 0x1a2b"]],
    [[11, 59], ["note 0x1a2b"]],
    [[11, 61], ["error 0x1a2b"]],
  ])("that sends after each of %j s, and then catches up: %j", (waits, verdicts) => {
    const { scenario, net, well, lamp } = afterPanChange();
    for (const seconds of waits) {
      net.wait(seconds);
      well.linkStatus(lamp);
    }
    lamp.stale = {};
    well.linkStatus(lamp);
    expect(scenario.idle(60).verdictsOf("device-left-behind")).toEqual(verdicts);
  });
});

it.each([
  [105, []],
  [150, ["error 0x1a2b"]],
])("a router that keeps the old key for %i s: %j", (seconds, verdicts) => {
  const { scenario, net, lamp } = runningHome();
  const old = { key: net.key, keySequence: 0 };
  switchKey(net, "00112233445566778899aabbccddeeff");
  lamp.stale = old;
  expect(scenario.idle(seconds).verdictsOf("device-left-behind")).toEqual(verdicts);
});

it("of those told to change channel, the one that is still heard stayed behind, and the others are not silent", () => {
  const { scenario, net, hub, lamp } = runningHome();
  net.zdp(hub, 0xfffd, 0x0038, bytes(1, u32(1 << 25), "fe 01"));
  for (const device of net.devices) if (device !== lamp) device.channel = 25;
  expect(scenario.idle(300).verdicts()).toEqual(["error device-left-behind 0x1a2b"]);
});

it("a hub that forms a new network leaves a router behind until that associates, though it is then unheard", () => {
  const { scenario, net, hub, lamp, plug, farLamp } = runningHome();
  plug.isOn = farLamp.isOn = false;
  lamp.stale.pan = net.pan;
  net.pan = 0x3c4d;
  hub.boot("zero");
  scenario.idle(120);
  lamp.stale = {};
  lamp.heard = false;
  const { frame } = associationResponse(net, lamp);
  const findings = scenario.idle(60).findings();
  const restart = findings.find(({ code }) => code === "device-restarted");
  expect(restart?.message).toContain("restarted, and formed a new network with PAN id 0x3c4d");
  expect(findings.filter(({ code }) => code === "device-left-behind")).toMatchObject([
    { cause: restart?.id, endFrame: frame },
  ]);
});
