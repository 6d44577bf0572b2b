import { expect, describe as group, test } from "vitest";
import { walk } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { captureOf } from "../support/engine.ts";
import { plainFrame, zdpFrame } from "../support/plain-frames.ts";

const IEEE = "0102030405060708";
const FRAGMENTATION = "47 04 3412 01 5200";
const beacon = (hex: string) => plainFrame(`0080 01 621a 0000 ffcf 00 00 00 2284 ${IEEE} ffffff 00 ${hex}`);
const nwkCommand = (hex: string) => plainFrame(`6188 02 621a 0000 3412 0900 0000 3412 1e 02 ${hex}`);
const apsCommand = (hex: string) => plainFrame(`6188 02 621a 0000 3412 0800 0000 3412 1e 02 01 03 ${hex}`);

function read(frame) {
  const packet = captureOf([frame]).packet(1);
  const values: Record<string, string> = {};
  walk(packet.body(), (item) => Object.assign(values, { [item.key]: describe(item) }));
  return { values, problems: packet.problems.map(({ message }) => message) };
}

group("the values of TLVs", () => {
  test.each([
    [
      "a beacon",
      beacon(`41 09 03 02 ${IEEE} 46 01 0500`),
      { secrets: "Install code", router: "Reaches the hub, Preferred parent" },
    ],
    [
      "a commissioning request",
      nwkCommand(`0e 00 8e 48 06 ${FRAGMENTATION}`),
      { node: "0x1234", largestMessage: "82 bytes" },
    ],
    ["a route request", nwkCommand("01 00 07 3412 00 40 02 0210 aa"), { manufacturer: "Ember", content: "aa" }],
    ["Update Device", apsCommand(`06 ${IEEE} 3412 01 48 06 ${FRAGMENTATION}`), { fragmentation: "Supported" }],
    ["a relayed message", apsCommand(`11 00 09 ${IEEE} 0040`), { joiner: "08:07:06:05:04:03:02:01", frame: "0040" }],
    ["Permit Joining", zdpFrame(0x0036, `b4 01 49 06 ${FRAGMENTATION}`), { largestMessage: "82 bytes" }],
    [
      "Set Configuration",
      zdpFrame(0x0043, "43 01 cdab 44 03 00800000 4b 01 0400"),
      { nextPanId: "0xabcd", nextChannel: "15", configuration: "Leave requests allowed" },
    ],
    ["its response", zdpFrame(0x8043, "00 00 02 01 43 00"), { ofTag: "67", result: "SUCCESS" }],
    [
      "a beacon survey",
      zdpFrame(0x803c, "00 01 03 08020105 02 06 0000 ff 01 2b1a 90"),
      { beacons: "8", parentQuality: "255", address: "0x1a2b", quality: "144" },
    ],
    [
      "an authentication level",
      zdpFrame(0x8042, `00 00 09 ${IEEE} 01 03`),
      { joinedBy: "Install code key", linkKeyFrom: "Authenticated negotiation" },
    ],
    [
      "one that a later revision has lengthened",
      zdpFrame(0x0043, "43 02 cdab ee"),
      { nextPanId: "0xabcd", other: "ee" },
    ],
  ])("in %s", (_, frame, values) => expect(read(frame)).toMatchObject({ values, problems: [] }));
});

test("bytes after an older command that are no whole TLVs are still surplus", () => {
  expect(read(apsCommand(`06 ${IEEE} 3412 01 48 09 0000`)).problems).toEqual(["4 surplus bytes after the last field"]);
  expect(read(beacon("48 09 0000"))).toMatchObject({ values: { appendix: "48090000" }, problems: [] });
});

test("a status of an unknown command may have an address or not", () => {
  for (const hex of ["03 13 3f", "03 13 3412 3f"])
    expect(read(nwkCommand(hex))).toMatchObject({ values: { commandId: "0x3f" }, problems: [] });
});
