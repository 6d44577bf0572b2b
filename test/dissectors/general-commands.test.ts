import { describe, expect, it } from "vitest";
import { decodeZcl } from "../support/engine.ts";

const TEMPERATURE = 0x0402;
const UNKNOWN = 0x7777;

it("gives the JSON of the contract", () => {
  expect(decodeZcl(TEMPERATURE, "18fe0a0000295607")).toMatchObject({
    cluster: { id: 1026, name: "Temperature Measurement" },
    command: { id: 10, name: "Report Attributes" },
    sequence: 254,
    payload: { attributes: [{ id: 0, name: "MeasuredValue", type: "int16", raw: 1878, value: 18.78, unit: "°C" }] },
    problems: [],
  });
  expect(decodeZcl(8, "015100 7f 0300").payload).toEqual({
    level: { raw: 127 },
    transitionTime: { raw: 3, value: 0.3, unit: "s" },
  });
});

it.each([
  ["100100 0000 fdff", "Read MeasuredValue, ClusterRevision"],
  ["180101 0000 00 29 f3fd 0900 86", "Read Response MeasuredValue -5.25 °C, 0x0009: Unsupported attribute"],
  ["100102 0300 21 3200", "Write Tolerance 0.5 °C"],
  ["100103 0300 21 3200", "Write Attributes Undivided Tolerance 0.5 °C"],
  ["180104 00", "Write Response Success"],
  ["180104 88 0300", "Write Response Tolerance: Read only"],
  ["100105 0300 21 3200", "Write Attributes No Response Tolerance 0.5 °C"],
  [
    "100106 00 0000 29 1e00 2c01 6400 01 0300 8403",
    "Configure Reporting MeasuredValue every 30 s to 5 min, or on a change of 1 °C; Tolerance expected within 900 s",
  ],
  ["100106 00 0000 29 0000 ffff 0000", "Configure Reporting MeasuredValue never"],
  ["100106 00 0000 29 0a00 0000 0000", "Configure Reporting MeasuredValue on any change, at least 10 s apart"],
  ["180107 8c 00 0100", "Configure Reporting Response MinMeasuredValue: Unreportable attribute"],
  ["100108 00 0000", "Read Reporting Configuration MeasuredValue"],
  [
    "180109 00 00 0000 29 3c00 3c00 0100 8b 00 0300",
    "Read Reporting Configuration Response MeasuredValue every 1 min; Tolerance: Not found",
  ],
  ["18010a 0000 29 0080", "Report MeasuredValue no value"],
  ["10010b 0a c3", "Default Response to Report Attributes: Unsupported cluster"],
  ["10010c 0000 10", "Discover Attributes from 0x0000, at most 16"],
  ["18010d 01 0000 29 0100 29", "Discover Attributes Response MeasuredValue, MinMeasuredValue"],
  ["10010e 0000 02 0100 0300", "Read Attributes Structured MeasuredValue"],
  ["10010f 0300 01 0100 21 3200", "Write Attributes Structured Tolerance 0.5 °C"],
  ["180110 8e 0300 01 0100", "Write Attributes Structured Response Tolerance: Invalid selector"],
  ["100111 00 20", "Discover Commands Received from 0x00, at most 32"],
  ["180112 01 00 40", "Discover Commands Received Response 0x00, 0x40"],
  ["100113 00 20", "Discover Commands Generated from 0x00, at most 32"],
  ["180114 01", "Discover Commands Generated Response none"],
  ["100115 0000 10", "Discover Attributes Extended from 0x0000, at most 16"],
  ["180116 01 0000 29 05", "Discover Attributes Extended Response MeasuredValue"],
])("reads %s as: %s", (hex, summary) => {
  expect(decodeZcl(TEMPERATURE, hex)).toMatchObject({ summary, problems: [] });
});

it("names the cluster's commands in a Default Response and in a discovery", () => {
  expect(decodeZcl(6, "18010b 02 00").summary).toBe("Default Response to Toggle: Success");
  expect(decodeZcl(6, "180112 01 00 01 02").summary).toBe("Discover Commands Received Response Off, On, Toggle");
});

describe("data types", () => {
  it.each([
    ["00", { type: "nodata" }],
    ["0a 010203", { type: "data24", raw: 0x030201 }],
    ["10 01", { type: "bool", raw: true }],
    ["1b 01000080", { type: "map32", raw: 0x80000001 }],
    ["25 010203040506", { type: "uint48", raw: 0x060504030201 }],
    ["25 ffffffffffff", { type: "uint48", raw: 281474976710655, value: null }],
    ["27 feffffffffffffff", { type: "uint64", raw: "18446744073709551614" }],
    ["27 0500000000000000", { type: "uint64", raw: 5 }],
    ["2a feffff", { type: "int24", raw: -2 }],
    ["2f 0100000000000080", { type: "int64", raw: "-9223372036854775807" }],
    ["31 3412", { type: "enum16", raw: 0x1234 }],
    ["38 00c1", { type: "semi", raw: -2.5 }],
    ["39 cdcccc3d", { type: "single", raw: 0.1 }],
    ["39 0000c07f", { type: "single", raw: "NaN", value: null }],
    ["3a 000000000000f83f", { type: "double", raw: 1.5 }],
    ["41 02 00ff", { type: "octstr", raw: "00ff" }],
    ["42 05 4bc3bc6368", { type: "string", raw: "Küch" }],
    ["42 04 61620000", { type: "string", raw: "ab" }],
    ["42 04 61620063", { type: "string", raw: "ab", hex: "61620063" }],
    ["42 02 fffe", { type: "string", raw: "fffe" }],
    ["42 ff", { type: "string", raw: "", value: null }],
    ["43 0100 aa", { type: "octstr16", raw: "aa" }],
    ["44 0100 41", { type: "string16", raw: "A" }],
    [
      "48 21 0200 0100 0200",
      {
        type: "array",
        members: [
          { type: "uint16", raw: 1 },
          { type: "uint16", raw: 2 },
        ],
      },
    ],
    [
      "4c 0200 10 00 48 20 0100 07",
      {
        type: "struct",
        members: [
          { type: "bool", raw: false },
          { type: "array", members: [{ type: "uint8", raw: 7 }] },
        ],
      },
    ],
    ["50 20 0100 09", { type: "set", members: [{ type: "uint8", raw: 9 }] }],
    ["51 20 ffff", { type: "bag", value: null, members: [] }],
    ["e0 0d1e0500", { type: "ToD", raw: 0x00051e0d, value: "13:30:05.00" }],
    ["e1 7d060eff", { type: "date", raw: 0xff0e067d, value: "2025-06-14" }],
    ["e2 80510100", { type: "UTC", raw: 86400, value: "2000-01-02 00:00:00 UTC" }],
    ["e8 0600", { type: "clusterId", raw: 6 }],
    ["e9 0500", { type: "attribId", raw: 5 }],
    ["ea 01000000", { type: "bacOID", raw: 1 }],
    ["f0 c4b3a201008d1500", { type: "EUI64", raw: "00:15:8d:00:01:a2:b3:c4" }],
    ["f1 000102030405060708090a0b0c0d0e0f", { type: "key128", raw: "000102030405060708090a0b0c0d0e0f" }],
  ])("reads %s", (hex, value) => {
    const { payload, problems } = decodeZcl(UNKNOWN, `18010a 0100 ${hex} 0200 20 63`);
    expect(payload.attributes).toEqual([
      { id: 1, name: null, ...value },
      { id: 2, name: null, type: "uint8", raw: 99 },
    ]);
    expect(problems).toEqual([]);
  });
});

describe("bad frames", () => {
  it("keep their whole fields, and give the expected and actual lengths", () => {
    const { payload, problems, summary } = decodeZcl(8, "015100 7f 03");
    expect(payload).toEqual({ level: { raw: 127 }, unread: { raw: "03" } });
    expect(problems).toEqual([
      { severity: "error", message: "Cut short in Transition time: the payload has 2 bytes, and needs at least 3" },
    ]);
    expect(summary).toMatch(/\[malformed\]$/);
  });

  it("keep the whole members of an array that stops midway", () => {
    const { payload, problems } = decodeZcl(UNKNOWN, "18010a 0100 48 21 0300 0100 02");
    expect(payload.attributes[0].members).toEqual([{ type: "uint16", raw: 1 }]);
    expect(problems[0].severity).toBe("error");
  });

  it("show surplus bytes", () => {
    expect(decodeZcl(6, "010102 aabb")).toMatchObject({
      payload: { surplus: { raw: "aabb" } },
      problems: [{ severity: "warning", message: "2 surplus bytes after the last field" }],
    });
  });

  it("stop at an unknown data type", () => {
    expect(decodeZcl(UNKNOWN, "18010a 0100 77 aabb")).toMatchObject({
      payload: { unread: { raw: "aabb" } },
      problems: [{ message: expect.stringContaining("unknown data type") }],
    });
  });

  it("stop at the limit on nesting", () => {
    expect(decodeZcl(UNKNOWN, `18010a 0100 48 ${"48 0100".repeat(30)}`).problems[0].message).toContain(
      "nested more than 15 deep",
    );
  });

  it("show the header and bytes of an unknown command", () => {
    expect(decodeZcl(UNKNOWN, "05 3412 07 42 0102")).toMatchObject({
      cluster: { name: null },
      command: { id: 0x42, name: null },
      manufacturer: { id: 0x1234 },
      payload: { data: { raw: "0102" } },
    });
  });

  it("never let text steer a terminal", () => {
    expect(decodeZcl(0, "18010a 0500 42 05 1b5b324a41").summary).toBe(
      'Report ModelIdentifier "\\x1b[2JA" (1b5b324a41)',
    );
  });
});
