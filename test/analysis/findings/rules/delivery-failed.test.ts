import { describe, expect, it } from "vitest";
import { runningHome } from "../../../support/scenario.ts";

const QUIET_TOGGLE = "11 2a 02";

describe("a command that needs no reply", () => {
  it.each([
    ["is tried four times with no ack", { noMacAck: true }, ["error 0x1a2b"]],
    ["is acknowledged at the fourth try", { macRetries: 3 }, []],
    ["is tried three times, and its ack missed", { macRetries: 2, missAcks: true }, []],
    ["has its MAC ack missed, but not its APS ack", { macRetries: 3, missAcks: true, apsAck: true }, []],
  ])("and %s: %j", (_, options, verdicts) => {
    const { scenario, net, hub, lamp, sensor } = runningHome();
    net.poll(sensor);
    net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE, options);
    expect(scenario.idle(15).verdictsOf("delivery-failed")).toEqual(verdicts);
  });

  it.each([
    [7, []],
    [8, ["error 0x1a2b"]],
  ])("when the capture ends %i s later: %j", (seconds, verdicts) => {
    const { scenario, net, hub, lamp, sensor } = runningHome();
    net.poll(sensor);
    net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE, { noMacAck: true });
    expect(scenario.idle(seconds).verdictsOf("delivery-failed")).toEqual(verdicts);
  });

  it("is not judged by a sniffer that leaves acks out", () => {
    const { scenario, net, hub, lamp } = runningHome();
    net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE, { noMacAck: true });
    expect(scenario.idle(15).verdicts()).toEqual([]);
  });

  it("to a device that is next heard booting follows from that restart", () => {
    const { scenario, net, well, hub, lamp, sensor } = runningHome();
    net.poll(sensor);
    net.zcl(hub, lamp, 0x0006, QUIET_TOGGLE, { noMacAck: true });
    net.wait(5);
    lamp.boot({ ahead: 1000 });
    well.linkStatus(lamp);
    expect(scenario.idle(15).verdictsOf("delivery-failed")).toEqual(["error 0x1a2b from device-restarted"]);
  });
});

it.each([
  [4, "note"],
  [5, "warning"],
])("%i lost reports are each a %s", (count, severity) => {
  const { scenario, net, hub, sensor } = runningHome();
  for (let report = 0; report < count; report++) {
    net.poll(sensor);
    net.zcl(sensor, hub, 0x0402, `18 0${report} 0a 0000 29 3${report}08`, { noMacAck: true });
    scenario.idle(30);
  }
  expect(scenario.verdictsOf("delivery-failed")).toEqual(Array(count).fill(`${severity} 0x0000`));
});
