import { expect, test } from "vitest";
import { decodeZcl } from "../../main/library.ts";
import { plainFrame, summariesOf } from "../support/plain-frames.ts";

test.each([
  [0xfc57, "1c 1712 01 0a 0200 10 01", "Report DisableOTADowngrades true"],
  [0xfc57, "1d 1712 01 02 03 0210 00", "Powering On Notification Watchdog"],
  [0x0702, "18 01 0a 040d 25 102700000000", "Report CurrentActiveSummationQ4 10000 (divisor not heard)"],
  [0x0702, "18 01 0a 6404 e2 00000000", "Report PreviousDayMaxDemandReceivedTime 2000-01-01 00:00:00 UTC"],
  [0x0006, "01 01 40 01 00", "Off with Effect Dying light: Brighten by a fifth in 0.5 s, then fade out in 1 s"],
  [0x0006, "01 01 40 01 02", "Off with Effect Dying light: 2"],
  [0x0300, "08 01 0a 0ef0 48 20 0200 0506", "Report 0xf00e (5, 6)"],
])("cluster %i reads %s", (cluster, hex, summary) => {
  expect(decodeZcl(cluster, hex)).toMatchObject({ summary, problems: [] });
});

test.each([
  ["07 000003e80003e8", "000003e80003e8"],
  ["08 0102030405060708", "0102030405060708"],
])("what is typed as an array but is a length and bytes, %s, shows them with a warning", (value, bytes) => {
  expect(decodeZcl(0x0300, `08 b7 0a 0ef0 48 ${value}`)).toMatchObject({
    summary: `Report 0xf00e ${bytes}`,
    problems: [{ severity: "warning", message: expect.stringContaining("is a length and bytes") }],
  });
});

test("Control4's Announce Now counts its nodes", () => {
  const frame = plainFrame("4188 01 621a 0000 2b1a 0800 0000 2b1a 1e 01 00 02 0100 5dc2 02 01 11 05 00 02 3412 7856");
  expect(summariesOf([frame])).toEqual(["Announce Now 0x1234, 0x5678"]);
});
