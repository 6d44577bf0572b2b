import { expect, test } from "vitest";
import { captureOf } from "../support/engine.ts";
import { needs } from "../support/outside.ts";
import { readByBoth, summariesOf, zdpFrame } from "../support/plain-frames.ts";

const LAMP = "c4b3a201008d1500";
const HUB = "0403020100 4b1200";

const CASES = [
  [0x0000, `${LAMP} 00 00`, "Network Address Request for 00:15:8d:00:01:a2:b3:c4"],
  [0x8001, `00 ${LAMP} 2b1a 02 00 3412 7856`, "IEEE Address Response SUCCESS, 0x1a2b is 00:15:8d:00:01:a2:b3:c4"],
  [0x8002, "00 2b1a 0140 8e 7c11 52 5200 002c 5200 00", "Node Descriptor Response SUCCESS, 0x1a2b by IKEA"],
  [0x8002, "81 2b1a", "Node Descriptor Response DEVICE_NOT_FOUND, 0x1a2b"],
  [
    0x8003,
    "00 2b1a 10c1",
    "Power Descriptor Response SUCCESS, 0x1a2b: Receiver: As in the node descriptor, Has mains, On mains, Level: 100 %",
  ],
  [
    0x8004,
    "00 2b1a 0e 01 0401 0001 01 02 0000 0600 01 1900",
    "Simple Descriptor Response SUCCESS, 0x1a2b endpoint 1: On/Off Light",
  ],
  [0x8004, "83 2b1a 00", "Simple Descriptor Response NOT_ACTIVE, 0x1a2b"],
  [0x8005, "00 2b1a 02 01 f2", "Active Endpoints Response SUCCESS, 0x1a2b has 1, 242"],
  [0x0006, "fdff 0401 01 1900 00", "Match Descriptor Request Home Automation, servers of OTA Upgrade"],
  [0x0013, `2b1a ${LAMP} 8e`, "Device Announce 0x1a2b is 00:15:8d:00:01:a2:b3:c4"],
  [0x001f, `01 ${LAMP}`, "Parent Announce of 00:15:8d:00:01:a2:b3:c4"],
  [0x0021, `${LAMP} 01 0600 03 ${HUB} 01`, "Bind Request On/Off of endpoint 1 to 00:12:4b:00:01:02:03:04 endpoint 1"],
  [0x0022, `${LAMP} 01 0800 01 0500`, "Unbind Request Level Control of endpoint 1 to group 0x0005"],
  [0x8021, "8c", "Bind Response TABLE_FULL"],
  [0x8031, `00 05 02 01 ${HUB} ${LAMP} 2b1a 12 02 01 a5`, "Neighbour Table Response SUCCESS, 1 of 5 from 2"],
  [0x8031, "84", "Neighbour Table Response NOT_SUPPORTED"],
  [0x8032, "00 01 00 01 3412 00 7856", "Routing Table Response SUCCESS, 1 of 1 from 0"],
  [
    0x8033,
    `00 02 00 02 ${LAMP} 01 0600 03 ${HUB} 01 ${LAMP} 01 0800 01 0500`,
    "Binding Table Response SUCCESS, 2 of 2 from 0",
  ],
  [0x0034, `${LAMP} 80`, "Leave Request for 00:15:8d:00:01:a2:b3:c4, to rejoin"],
  [0x0034, "0000000000000000 40", "Leave Request for the receiver, with children"],
  [0x0036, "b4 01", "Permit Joining Request 180 s"],
  [0x0036, "00 01", "Permit Joining Request Closed"],
  [0x0038, "00001000 fe 03", "Network Update Request Change of channel: 20"],
  [0x8038, "00 00880000 6400 1e00 02 b0 20", "Network Update Notify SUCCESS, 30 of 100 transmissions failed"],
];
const frames = CASES.map(([cluster, hex]) => zdpFrame(cluster, hex));

test.for(CASES)("%i %s reads as: %s", ([cluster, hex, summary]) => {
  expect(summariesOf([zdpFrame(cluster, hex)])).toEqual([summary]);
});

test("none of them leaves bytes over or runs short", () => {
  const capture = captureOf(frames);
  const problems = frames.flatMap((_, index) => {
    const packet = capture.packet(index + 1);
    packet.body();
    return packet.problems;
  });
  expect(problems).toEqual([]);
});

test("the passphrase in a revision 23 TLV is a secret, and other TLVs have one byte more than their length says", () => {
  const [, tlvs] = captureOf([zdpFrame(0x8041, "00 47 01 aabb 45 0f 000102030405060708090a0b0c0d0e0f")])
    .packet(1)
    .body();
  const values = tlvs.children.map(({ children }) => [children[2].raw, children[2].shape.secret]);
  expect(values).toEqual([
    ["aabb", false],
    ["000102030405060708090a0b0c0d0e0f", true],
  ]);
});

test("the fields that have Wireshark's names have its values", (context) => {
  // Wireshark gives the backup discovery cache's bit the same name, and leaves the mode out of a binding table.
  const { ours, theirs } = readByBoth(needs(context, "tshark"), frames, "zbee_zdp.", ["server.bak_bind", "addr_mode"]);
  expect(ours).toEqual(theirs);
});
