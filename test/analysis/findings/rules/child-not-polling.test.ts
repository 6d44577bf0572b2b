import { expect, it } from "vitest";
import { leave } from "../../../../captures/samples/joining.ts";
import { runningHome } from "../../../support/scenario.ts";
import { TOGGLE } from "../asking.ts";

function polled() {
  const cast = runningHome();
  const { net, hub, plug, farSensor } = cast;
  const expire = (seconds: number) => net.wait(seconds).nwkCommand(plug, hub, "03 06 1cb6");
  return { ...cast, expire, lastPoll: net.poll(farSensor).frame };
}

it.each([
  [6.5, []],
  [7, ["warning 0xb61c"]],
])("a frame that expires %d s after the child's last poll: %j", (seconds, verdicts) => {
  const { scenario, expire } = polled();
  expire(seconds);
  expect(scenario.idle(15).verdictsOf("child-not-polling")).toEqual(verdicts);
});

it("the expiries between two polls are one finding, which explains the commands that were lost", () => {
  const { scenario, net, hub, farSensor, expire, lastPoll } = polled();
  farSensor.isPolling = false;
  for (let command = 0; command < 2; command++) {
    scenario.idle(5).net.zcl(hub, farSensor, 0x0006, TOGGLE);
    expire(8);
  }
  const nextPoll = net.poll(farSensor).frame;
  expect(scenario.idle(75).findings()).toMatchObject([
    { code: "child-not-polling", frame: lastPoll, endFrame: nextPoll, evidence: expect.stringContaining("twice") },
    { code: "default-response-missing", cause: 1 },
    { code: "default-response-missing", cause: 1 },
  ]);
});

it("a child that has left need not poll", () => {
  const { scenario, net, farSensor, expire } = polled();
  leave(net, farSensor);
  expire(20);
  expect(scenario.idle(15).verdicts()).toEqual([]);
});
