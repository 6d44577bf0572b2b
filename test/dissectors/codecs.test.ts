import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineCluster } from "../../dissectors/define.ts";
import { Dissector } from "../../dissectors/dissector.ts";
import { Knowledge } from "../../dissectors/knowledge/knowledge.ts";
import { walk } from "../../dissectors/layout/item.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { decodeZcl } from "../support/engine.ts";

const severities = (zcl) => zcl.problems.map(({ severity }) => severity);

describe("Lumi's tags", () => {
  const tags = "0121bd0b 03281c";
  const heartbeat = "Heartbeat (battery voltage 3.005 V, device temperature 28 °C)";

  it.each(["00", "05", "06", "07", "08", "0a"])(
    "finds the attribute after them when their length says %s and is 07",
    (length) => {
      const zcl = decodeZcl(0x0000, `1c5f11010a 01ff42 ${length} ${tags} 0500420161`);
      expect(zcl.summary).toBe(`Report ${heartbeat}, ModelIdentifier "a"`);
      expect(severities(zcl)).toEqual(length === "07" ? [] : ["warning"]);
    },
  );

  it("finds the records after them in a read response", () => {
    expect(decodeZcl(0x0000, `1c5f110101 01ff00 42 08 ${tags} 060086 0700003003`).summary).toBe(
      `Read Response ${heartbeat}, DateCode: Unsupported attribute, PowerSource Battery`,
    );
  });

  it("keeps the whole tags of a frame that stops inside one", () => {
    const zcl = decodeZcl(0x0000, "1c5f11010a 01ff42 0a 0121bd0b 0328");
    expect(zcl.summary).toBe("Report Heartbeat (battery voltage 3.005 V) [malformed]");
    expect(zcl.problems[0].message).toContain("says 10 bytes, and 6 follow");
  });

  it("goes by the length past a tag of an unknown type", () => {
    const zcl = decodeZcl(0x0000, "1c5f11010a 01ff42 08 0121bd0b 0707aabb 0500420161");
    expect(zcl.summary).toBe('Report Heartbeat (battery voltage 3.005 V), ModelIdentifier "a"');
    expect(zcl.payload.attributes[0].members.at(-1)).toEqual({ name: "Other bytes", raw: "0707aabb" });
  });

  it("does not take a motion sensor's tag 101 for humidity", () => {
    expect(decodeZcl(0xfcc0, "1c5f11010a f70041 07 641000 65211400").summary).not.toContain("humidity");
  });
});

describe("the feeder's values", () => {
  it("shows an unknown key by its number", () => {
    expect(decodeZcl(0xfcc0, "1c5f11010a f1ff41 09 000501 080007d1 01 64").summary).toBe(
      "Report Feeder (key 0x080007d1 100)",
    );
  });

  it("leaves a bare acknowledgement as bytes", () => {
    expect(decodeZcl(0xfcc0, "1c5f11010a f1ff41 03 000501").summary).toBe("Report Feeder 000501");
  });
});

describe("Tuya's datapoints", () => {
  it("reads each kind", () => {
    const zcl = decodeZcl(
      0xef00,
      "090102 0001 01010001 01 02020004 fffffffd 03030002 6869 04040001 02 05050002 0102 06000001 aa",
    );
    expect(zcl.summary).toBe('Data Report DP1 true, DP2 -3, DP3 "hi", DP4 2, DP5 0x0102, DP6 aa');
  });

  it("reads them behind a manufacturer code, and in either direction", () => {
    expect(decodeZcl(0xef00, "0d 0210 70 05 0002 6902 0004 000000b3").summary).toBe("Status Report DP105 179");
    expect(decodeZcl(0xef00, "01 70 02 0002 6902 0004 000000b3").summary).toBe("Data Report DP105 179");
  });

  it("takes names, units and a narrower type from a user's attributes", () => {
    const sensor = defineCluster({
      id: 0xef00,
      name: "Tuya",
      attributes: { 18: { name: "Temperature", type: "int16", unit: "°C", scale: 0.1 } },
    });
    expect(decodeZcl(0xef00, "090201 0000 1202 0004 0000fffb 1302 0004 00000189", [sensor]).summary).toBe(
      "Data Response temperature -0.5 °C, DP19 393",
    );
  });

  it("reads the start of raw bytes as an entry's type, and keeps them all", () => {
    const entries = { 101: { name: "Voltage", type: "uint16", unit: "V", scale: 0.1 } } as const;
    const breaker = defineCluster({
      id: 0xef00,
      name: "Tuya",
      toClient: {
        1: {
          name: "Reading",
          fields: { sequence: "uint16", datapoints: { type: "bytes", codec: "tuyaDatapoints", entries } },
        },
      },
    });
    expect(decodeZcl(0xef00, "090501 0203 6500 0006 08ad00000000", [breaker]).payload.datapoints).toEqual([
      { id: 101, name: "Voltage", type: "uint16", raw: 2221, value: 222.1, unit: "V", hex: "08ad00000000" },
    ]);
  });

  it("keeps the whole ones of a frame that is cut short", () => {
    const zcl = decodeZcl(0xef00, "090102 0001 01010001 01 02020004 ff");
    expect(zcl.summary).toBe("Data Report DP1 true [malformed]");
    expect(zcl.payload.unread).toEqual({ raw: "ff" });
  });

  it("keeps one of an unknown kind as bytes, and goes on", () => {
    const zcl = decodeZcl(0xef00, "090102 0001 01090002 abcd 02040001 01");
    expect(zcl.summary).toBe("Data Report DP1 abcd, DP2 1");
    expect(severities(zcl)).toEqual(["warning"]);
  });

  it.each([
    ["1970", "6553f100 6553ff10"],
    ["2000", "2ce6ad80 2ce6bb90"],
  ])("reads a time that counts from %s", (_, times) => {
    expect(decodeZcl(0xef00, `110524 0008 ${times}`).summary).toBe(
      "Time Response 2023-11-14 22:13:20 UTC, 2023-11-14 23:13:20 local",
    );
  });

  it("reads the controller's version", () => {
    expect(decodeZcl(0xef00, "090111 0001 4a").summary).toBe("MCU Version 1.0.10");
  });
});

describe("a scene's extension fields", () => {
  const addScene = "010100 0100 02 0a00 00";
  const stored = (zcl) =>
    zcl.payload.extensionFieldSets.map(({ data }) => data.members?.map(({ name, raw }) => [name, raw]));

  it("reads each by its cluster, as far as it goes", () => {
    const zcl = decodeZcl(0x0005, `${addScene} 0600 01 01 0800 01 7f 0003 04 0080 0040`);
    expect(zcl.summary).toBe(
      "Add Scene 2 to group 0x0001, fading in 10 s: (cluster On/Off, values OnOff On), (cluster Level Control, values CurrentLevel 50 %), (cluster Colour Control, values CurrentX 0.5, CurrentY 0.25)",
    );
    expect(zcl.problems).toEqual([]);
  });

  it("keeps bytes that no attribute explains", () => {
    const zcl = decodeZcl(0x0005, `${addScene} 0600 02 0109 3412 02 abcd`);
    expect(stored(zcl)).toEqual([
      [
        ["OnOff", true],
        ["Other bytes", "09"],
      ],
      undefined,
    ]);
    expect(zcl.payload.extensionFieldSets[1].data).toEqual({ raw: "abcd" });
  });

  it("keeps the values of one that is cut short", () => {
    const zcl = decodeZcl(0x0005, `${addScene} 0003 05 0080`);
    expect(stored(zcl)).toEqual([[["CurrentX", 0x8000]]]);
    expect(severities(zcl)).toEqual(["error"]);
  });
});

describe("any bytes after a codec's header", () => {
  const dissector = new Dissector(new Knowledge(), new Definitions());
  // Small numbers and type ids get further into an encoding than uniform bytes do.
  const byte = fc.oneof(fc.nat(8), fc.constantFrom(0x10, 0x20, 0x21, 0x29, 0x39, 0x41, 0x42, 0x4c, 0xff), fc.nat(255));

  it.each([
    [0x0000, "1c5f11010a01ff42"],
    [0x0000, "1c5f11010101ff00"],
    [0xfcc0, "1c5f11010af1ff41"],
    [0xfcc0, "1c5f11010af1ff410c000501041502bc"],
    [0xef00, "0901020001"],
    [0x0005, "0101000100020a00000003"],
  ])("give ranges inside the frame: cluster %i, %s", (cluster, header) => {
    const staysInside = fc.property(fc.array(byte, { maxLength: 30 }), (tail) => {
      const bytes = Uint8Array.from([...bytesOfHex(header), ...tail]);
      const packet = dissector.dissectBareZcl(cluster, bytes);
      summarise(packet);
      const ranges: { start: number; end: number }[] = [...packet.problems];
      walk(packet.body(), (item) => ranges.push(item));
      return ranges.every(({ start, end }) => start >= 0 && start <= end && end <= bytes.length);
    });
    fc.assert(staysInside, { seed: 3, numRuns: 500 });
  });
});
