import { describe, expect, it } from "vitest";
import { bytes } from "../../../../captures/samples/bytes.ts";
import { join, leave, rejoin, updateLinkKey } from "../../../../captures/samples/joining.ts";
import { Home, play } from "../../../support/scripted-home.ts";
import { JOIN, settled } from "../../procedures/scripts.ts";

describe("a join", () => {
  it("is an error when the device starts over in vain, and a note once it gets in", () => {
    const home = play(JOIN, { stopAt: "announce" });
    play(JOIN, { stopAt: "announce" }, home.wait(3));
    expect(home.read().faults).toEqual(["error join-failed", "warning join-failed"]);
    expect(play(JOIN, {}, home).read().faults).toEqual(["note join-failed", "note join-failed"]);
  });

  it.each([
    ["linkKey", "keyRequest", "warning link-key-update-failed"],
    ["endpoints", "endpointsRequest", "warning interview-unanswered"],
  ])("takes a second request, but not the first, as proof that %s never came", (stopAt, request, fault) => {
    const home = play(JOIN, { stopAt });
    expect(home.read(20).faults).toEqual([]);
    JOIN[request](home);
    expect(home.read().faults).toEqual([fault]);
  });

  it.each([
    [10, ["warning join-short-lived"]],
    [600, []],
  ])("after which the device leaves in %i s gives %j", (seconds, faults) => {
    const home = play(JOIN);
    leave(home.wait(seconds), home.sensor);
    expect(home.read().faults).toEqual(faults);
  });

  it.each([
    [44, ["warning join-short-lived"]],
    [46, []],
  ])("with a slow interview, and a leave %i s after it began, gives %j", (seconds, faults) => {
    const home = new Home();
    join(home, home.sensor);
    JOIN.nodeRequest(home.wait(25));
    JOIN.node(home);
    leave(home.wait(seconds - 25.5), home.sensor);
    expect(home.read().faults).toEqual(faults);
  });
});

it("a rejoin fails when it is refused", () => {
  const home = settled();
  rejoin(home, home.sensor, { status: 2 });
  expect(home.read().faults).toEqual(["error rejoin-failed"]);
});

it("a link key that the trust centre rejects is an error", () => {
  const home = settled();
  home.apsCommand(home.hub, home.sensor, bytes("10 ad 04", home.sensor.ieeeOnAir));
  expect(home.read().faults).toEqual(["error link-key-update-failed"]);
});

it.each([
  [20, ["error join-failed"]],
  [200, []],
])("a device whose link key confirmation is not heard, and that leaves after %i s, gives %j", (seconds, faults) => {
  const home = new Home();
  join(home, home.lamp);
  const { confirm } = updateLinkKey(home, home.lamp, "00112233445566778899aabbccddeeff");
  home.frames.splice(confirm.frame - 1);
  for (let time = 0; time < seconds; time += 10) home.wait(10).linkStatus(home.lamp);
  leave(home, home.lamp);
  expect(home.read().faults).toEqual(faults);
});
