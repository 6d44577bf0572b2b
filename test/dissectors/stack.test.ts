import { describe, expect, it } from "vitest";
import { blankFrame } from "../../captures/frame.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { frameJson } from "../../dissectors/output/json.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { captureOf } from "../support/engine.ts";

function captureOfHex(...frames: string[]) {
  return captureOf(frames.map(bytesOfHex).map((buffer) => ({ ...blankFrame(), time: 0, buffer, end: buffer.length })));
}
const decode = (hex: string) => frameJson(captureOfHex(hex).packet(1));

const MAC = "6188 07 621a 2b1a 0000";
const NWK_DATA = `${MAC} 0800 2b1a 0000 1e 05`;
const NWK_COMMAND = `${MAC} 0900 2b1a 0000 1e 05`;
const IEEE = "c4b3a201008d1500";

it.each([
  ["0200 0b", "Ack"],
  ["1200 0b", "Ack, data pending"],
  ["0308 09 ffff ffff 07", "Beacon Request"],
  ["0080 01 621a 0000 ffcf 00 00 00 2284 0102030405060708 ffffff 00", "Beacon of PAN 0x1a62, open to joining"],
  [
    `23c8 01 621a 0000 ffff ${IEEE} 01 8e`,
    "Association Request (Router, Mains powered, Receiver on when idle, Allocate address)",
  ],
  [`63cc 01 621a ${IEEE} ${IEEE} 02 2b1a 01`, "Association Response PAN at capacity, address 0x1a2b"],
  [`${NWK_COMMAND} 01 08 05 fcff 00`, "Route Request for all routers (many-to-one), cost 0"],
  [`${NWK_COMMAND} 03 0b 4d3c`, "Network Status Source route failure for 0x3c4d"],
  [`${NWK_COMMAND} 04 60`, "Leave request, to rejoin"],
  [`${NWK_COMMAND} 05 02 1111 2222`, "Route Record relays: 0x1111, 0x2222"],
  [`${NWK_COMMAND} 08 62 0000 11 4d3c 33`, "Link Status of 2 neighbours"],
  [`${NWK_COMMAND} 0b 08 00`, "End Device Timeout Request 256 min"],
  [`${NWK_DATA} 02 01 0600 0401 01 2a`, "APS Ack of counter 42"],
  [`${NWK_DATA} 01 2a 06 ${IEEE} 4d3c 01`, "Update Device Unsecured join: 0x3c4d, 00:15:8d:00:01:a2:b3:c4"],
  [`${NWK_DATA} 00 01 0600 0401 01 2a`, "No ZCL header [malformed]"],
])("reads %s as: %s", (hex, summary) => {
  expect(decode(hex).summary).toBe(summary);
});

it("reads a source route, and a group's address", () => {
  const { nwk, aps, zcl } = decode(`${MAC} 0804 2b1a 0000 1e 05 02 01 1111 2222 0c 0500 0600 0401 01 2a 01 07 01`);
  expect(nwk).toMatchObject({ source: "0x0000", destination: "0x1a2b", radius: 30, relays: ["0x1111", "0x2222"] });
  expect(aps).toMatchObject({ delivery: "group", group: "0x0005", cluster: 6, counter: 42 });
  expect(zcl?.command?.name).toBe("On");
});

it("reads a ZDP response's sequence number and status", () => {
  expect(decode(`${NWK_DATA} 00 00 2180 0000 00 2a 11 8c`).zdp).toMatchObject({ sequence: 0x11, status: 0x8c });
});

it("reads the 2015 revision's header, with no sequence number and with information elements", () => {
  const { wpan, summary } = decode("43ab 621a 0000 2b1a 0200 aabb 803f 04");
  expect(wpan).toMatchObject({ sequence: undefined, pan: "0x1a62", source: "0x1a2b" });
  expect(summary).toBe("Data Request");
});

it("keeps the headers of a frame that is cut short, and says where it ends", () => {
  const { wpan, problems } = decode(`${MAC} 0800 2b1a 00`);
  expect(wpan).toMatchObject({ sequence: 7, destination: "0x1a2b" });
  expect(problems).toEqual([
    { severity: "error", message: "Cut short in Source: the frame has 14 bytes, and needs at least 15" },
  ]);
});

describe("802.15.4 that is not Zigbee", () => {
  const sixLowpan = `${MAC} 7a33 11 f0b1f0b2000c`;

  it("is labelled", () => {
    expect(decode(sixLowpan)).toMatchObject({ summary: "Probably 6LoWPAN", nwk: undefined });
    expect(decode("6998 01 cefa 0004 0008 0d 01000000 01 aabbccdd").summary).toBe(
      "Secured at the MAC layer, which Zigbee never is",
    );
  });

  it("includes the frames of its PAN that look like Zigbee by chance", () => {
    const lookalike = `${NWK_DATA} 00 01 0600 0401 01 2a 01 07 01`;
    expect(captureOfHex(lookalike, ...Array(10).fill(sixLowpan)).packet(1).protocol).toBe("foreign");
    expect(captureOfHex(lookalike, sixLowpan).packet(1).protocol).toBe("zcl");
  });
});

it("gives each node of the tree its bytes and a filter, and masks a key until asked", () => {
  const key = "000102030405060708090a0b0c0d0e0f";
  const capture = captureOfHex(
    `${NWK_DATA} 00 01 0204 0401 01 2a 18 fe 0a 0000 29 5607`,
    `${NWK_DATA} 01 2a 05 01 ${key} 00 ${IEEE} ${IEEE}`,
  );
  const flat = (nodes) => nodes.flatMap((node) => [node, ...flat(node.children ?? [])]);
  expect(flat(capture.tree(1))).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ label: "Network layer", start: 9, end: 17 }),
      expect.objectContaining({
        text: "Temperature Measurement (0x0402)",
        start: 19,
        end: 21,
        filter: "zbee_aps.cluster == 0x0402",
      }),
      expect.objectContaining({
        label: "MeasuredValue",
        text: "18.78 °C (1878)",
        start: 31,
        end: 33,
        filter: "zcl.temperature_measurement.measured_value == 18.78",
      }),
    ]),
  );
  expect(JSON.stringify(capture.tree(2))).not.toMatch(/0001020304|00:01:02:03/);
  expect(JSON.stringify(capture.tree(2, true))).toContain(key);
});

it("reads the Zigbee beacon in an enhanced beacon's information element", () => {
  const header = "00e202621a0102030405060708 003f";
  const element = `1890 1b194a 9300 002284${"dd".repeat(8)}ffffff00 ffcf 0000 00f8`;

  const packet = captureOfHex(header + element).packet(1);
  expect(summarise(packet)).toBe("Enhanced Beacon of PAN 0x1a62, open to joining");
  expect(packet.body().find(({ shape }) => shape.key === "extendedPanId")?.raw).toBe("dd:dd:dd:dd:dd:dd:dd:dd");
});
