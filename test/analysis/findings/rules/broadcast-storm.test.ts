import { expect, it } from "vitest";
import { bytes } from "../../../../captures/samples/bytes.ts";
import { runningHome } from "../../../support/scenario.ts";

/** The lamp asks for an address so many times a minute. So many routers repeat each, and other frames go between. */
function storm(perMinute: number, minutes: number, routers = 8, otherFrames = 0) {
  const cast = runningHome();
  const { net, lamp, sensor } = cast;
  for (let router = 4; router < routers; router++) net.router();
  for (let count = 0; count < perMinute * minutes; count++) {
    const start = net.now;
    net.zdp(lamp, 0xfffd, 0x0000, bytes(lamp.next("zdp"), "0807060504030201 00 00"));
    for (let other = 0; other < otherFrames; other += 2) net.poll(sensor);
    net.wait(60.1 / perMinute - (net.now - start));
  }
  return cast.scenario;
}

it.each([
  [8, 2, 8, 0, ["warning 0x1a2b"]],
  [7, 2, 10, 0, []],
  [8, 1, 8, 0, []],
  [8, 2, 7, 0, []],
  [8, 2, 8, 50, ["warning 0x1a2b"]],
  [8, 2, 8, 54, []],
])("%i broadcasts a minute for %i, in %i copies, with %i other frames to each: %j", (...row) => {
  const [perMinute, minutes, copies, others, verdicts] = row;
  expect(storm(perMinute, minutes, copies, others).verdictsOf("broadcast-storm")).toEqual(verdicts);
});

it("names whom it asks for with the key, and claims no reason without", () => {
  const scenario = storm(20, 3);
  expect(scenario.findings()[0].message).toContain("Most ask for 01:02:03:04:05:06:07:08, which is never heard.");
  scenario.keys = [];
  expect(scenario.findings()[0].message).toMatch(/sent 60 broadcasts in [^.]*\. The capture does not show why/);
});
