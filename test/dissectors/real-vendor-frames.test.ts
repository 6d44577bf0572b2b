// Frames that real devices sent, from public bug reports.
import { describe, expect, it } from "vitest";
import { decodeZcl } from "../support/engine.ts";

const lastAttribute = (zcl) => zcl.payload.attributes.at(-1);
const rounded = (raw) => (Number.isInteger(Number(raw)) ? Number(raw) : Number(raw.toPrecision(6)));

describe("Lumi heartbeats from real devices", () => {
  it.each([
    [
      "a wall switch whose length is one too large",
      0x0000,
      "1c5f11010a01ff421b0121bd0b03281c0421a80105214101062401000000000a210000",
      "1=3005 3=28 4=424 5=321 6=1 10=0",
      "says 27 bytes, and 26 follow",
    ],
    [
      "a relay with a stray byte after its tags",
      0x0000,
      "1c5f11210a01ff424403282605210b0008212e12092100116410006510006e20006f200094200295390ad7a33a9639541814459739f029a43b9839805a0e3d9b2100009c20010a2100000c280000",
      "3=38 5=11 8=4654 9=4352 100=0 101=0 110=0 111=0 148=2 149=0.00125 150=2369.52 151=0.00500988 152=0.0347543 155=0 156=1 10=0 12=0",
      "says 68 bytes, and 69 follow",
    ],
    [
      "a leak sensor that gives its model first",
      0x0000,
      "1c5f11120a050042156c756d692e73656e736f725f776c65616b2e61713101ff42220121b30b0328170421a8430521a70006240000000000082104020a210000641001",
      "1=2995 3=23 4=17320 5=167 6=0 8=516 10=0 100=1",
      "says 34 bytes, and 33 follow",
    ],
    [
      "a leak sensor with a 40-bit counter",
      0x0000,
      "1c5f11120a01ff42220121b30b0328170421a8430521a70006241500140000082104020a210000641001",
      "1=2995 3=23 4=17320 5=167 6=1310741 8=516 10=0 100=1",
      "says 34 bytes, and 33 follow",
    ],
    [
      "a weather sensor, as an octet string with no manufacturer code",
      0x0000,
      "18200a01ff412501214f0b0421a84305214e020624010000000064299b096521be1b662b138d01000a21900d",
      "1=2895 4=17320 5=590 6=1 100=2459 101=7102 102=101651 10=3472",
      undefined,
    ],
    [
      "a newer climate sensor, with pressure in whole hectopascals",
      0xfcc0,
      "1c5f11860af700412d0121b60b0328170421a81305210b000624060000000008211d010a2100000c200164292d09652904186629e903",
      "1=2998 3=23 4=5032 5=11 6=6 8=285 10=0 12=1 100=2349 101=6148 102=1001",
      undefined,
    ],
    [
      "a feeder, which has no battery",
      0xfcc0,
      "1c5f117b0af700410e05210e000d232125000009210203",
      "5=14 13=9505 9=770",
      undefined,
    ],
    [
      "a sensor whose length is three too large",
      0xfcc0,
      "1c5f117f0af700413703283b05210900092100010a219f580b20000c20010d23200e00001123010000006520416620806720236920026a21451e6b2000",
      "3=59 5=9 9=256 10=22687 11=0 12=1 13=3616 17=1 101=65 102=128 103=35 105=2 106=7749 107=0",
      "says 55 bytes, and 52 follow",
    ],
    [
      "a 48-bit tag",
      0x0000,
      "1c5f117f0a01ff422e0121bd0b03281a0421a8430521470106240100010000082108030a21653598212800992125009a252900ffffdc04",
      "1=3005 3=26 4=17320 5=327 6=65537 8=776 10=13669 152=40 153=37 154=5347234218025",
      undefined,
    ],
    [
      "a weather sensor, as text with no manufacturer code",
      0x0000,
      "18cd0a01ff42250121950b0421a84305213600062402000500006429f8076521d90e662b848701000a210000",
      "1=2965 4=17320 5=54 6=327682 100=2040 101=3801 102=100228 10=0",
      undefined,
    ],
    [
      "a relay with one channel on",
      0x0000,
      "1c5f11030a01ff424403281d0521be2d08212f12092102156410016510006e20ff6f20ff9420049539b81e153e9639d3f9114597390030683b9839000000009b2101009c20010a2138260c280000",
      "3=29 5=11710 8=4655 9=5378 100=1 101=0 110=255 111=255 148=4 149=0.145625 150=2335.61 151=0.0035429 152=0 155=1 156=1 10=9784 12=0",
      "says 68 bytes, and 69 follow",
    ],
    [
      "a leak sensor whose state is clear",
      0x0000,
      "1c5f11030a050042156c756d692e73656e736f725f776c65616b2e61713101ff42220121d50c0328210421a81305212b0006240000050000082104020a210000641000",
      "1=3285 3=33 4=5032 5=43 6=327680 8=516 10=0 100=0",
      "says 34 bytes, and 33 follow",
    ],
  ])("reads every tag of %s", (_, cluster, hex, tags, wrongLength) => {
    const zcl = decodeZcl(cluster, hex);
    const read = lastAttribute(zcl).members.filter(({ id }) => id !== undefined);
    expect(read.map(({ id, raw }) => `${id}=${rounded(raw)}`).join(" ")).toBe(tags);
    expect(zcl.problems).toEqual(
      wrongLength ? [{ severity: "warning", message: expect.stringContaining(wrongLength) }] : [],
    );
  });

  it("gives real units, and says which meanings are guesses", () => {
    expect(decodeZcl(0x0000, "1c5f11010a01ff421b0121bd0b03281c0421a80105214101062401000000000a210000").summary).toBe(
      "Report Heartbeat (battery voltage 3.005 V, device temperature 28 °C, restarts 321, parent 0x0000)",
    );
    expect(
      decodeZcl(0x0000, "18200a01ff412501214f0b0421a84305214e020624010000000064299b096521be1b662b138d01000a21900d")
        .summary,
    ).toContain("temperature (a guess) 24.59 °C, humidity (a guess) 71.02 %, pressure (a guess) 1016.51 hPa");
    expect(
      decodeZcl(
        0xfcc0,
        "1c5f11860af700412d0121b60b0328170421a81305210b000624060000000008211d010a2100000c200164292d09652904186629e903",
      ).summary,
    ).toContain("temperature (a guess) 23.49 °C, humidity (a guess) 61.48 %, pressure (a guess) 1001 hPa");
    expect(
      decodeZcl(
        0x0000,
        "1c5f11030a01ff424403281d0521be2d08212f12092102156410016510006e20ff6f20ff9420049539b81e153e9639d3f9114597390030683b9839000000009b2101009c20010a2138260c280000",
      ).summary,
    ).toMatch(/state \(a guess\) On, second state \(a guess\) Off.*voltage \(a guess\) 233.56/);
  });
});

describe("other vendors' frames from real devices", () => {
  it.each([
    [
      "Lumi's status structure under a placeholder code",
      0x0000,
      "1c3412ae0a02ff4c0600100121d80b21a8332401000000002128002060",
      "Report Status (a guess: Lumi) (state true, battery voltage 3.032 V, 13224, 1, restarts 40, 96)",
      [],
    ],
    [
      "the same structure on On/Off",
      0x0006,
      "1c3412020a02ff4c0600100121c70b21a8012400000000002180012049",
      "Report Status (a guess: Lumi) (state true, battery voltage 3.015 V, 424, 0, restarts 384, 73)",
      [],
    ],
    [
      "a feeder's count of portions",
      0xfcc0,
      "1c5f116d0af1ff410a0005d10d680055020021",
      "Report Feeder (portions dispensed 33)",
      [],
    ],
    [
      "a feeder's weight",
      0xfcc0,
      "1c5f116e0af1ff410c0005d20d6900550400000108",
      "Report Feeder (weight dispensed 264 g)",
      [],
    ],
    [
      "a feeder's last feed",
      0xfcc0,
      "1c5f116c0af1ff410c0005d0041502bc0430323033",
      "Report Feeder (last feed (source Remote, size 3))",
      [],
    ],
    ["a hub setting a Lumi remote's mode", 0xfcc0, "045f11020209002001", "Write Mode Events", []],
    ["a Tuya number", 0xef00, "09760100020202000400000167", "Data Response DP2 359", []],
    ["a Tuya enumeration", 0xef00, "09640100090104000100", "Data Response DP1 0", []],
    ["a Tuya keypad's key", 0xef00, "090801003a1a04000100", "Data Response DP26 0", []],
    ["a Tuya button's active report", 0xef00, "09540601240104000100", "Active Status Report DP1 0", []],
    ["a Tuya motion sensor", 0xef00, "094c0100050304000102", "Data Response DP3 2", []],
    ["a Tuya siren's temperature", 0xef00, "097002000269020004000000b3", "Data Report DP105 179", []],
    [
      "a Tuya valve's schedule",
      0xef00,
      "09700200027000001206001408000f0b1e0f0c1e0f111e1416000f",
      "Data Report DP112 06001408000f0b1e0f0c1e0f111e1416000f",
      [],
    ],
    ["two Tuya datapoints", 0xef00, "097b02010f01010001010502000400000007", "Data Report DP1 true, DP5 7", []],
    [
      "four Tuya datapoints",
      0xef00,
      "09e1020b340c020004000000460d02000400000014110200040000001e0904000101",
      "Data Report DP12 70, DP13 20, DP17 30, DP9 1",
      [],
    ],
    [
      "a Tuya number with only its low half filled",
      0xef00,
      "0902010000120200040000fffb",
      "Data Response DP18 65531",
      [],
    ],
    ["a Tuya breaker's bytes", 0xef00, "09050102036500000608ad00000000", "Data Response DP101 08ad00000000", []],
    ["a Tuya device asking the time", 0xef00, "0970240000", "Time Request", []],
    ["a Tuya press on On/Off", 0x0006, "010cfd00", "Button Press Single (a guess: Tuya)", ["note"]],
    ["a Konke press in a boolean", 0x0006, "08570a00001080", "Report OnOff Single press (a guess: Konke)", []],
    ["a Konke hold in a boolean", 0x0006, "08590a00001082", "Report OnOff Hold (a guess: Konke)", []],
    ["an Inovelli button", 0xfc31, "152f1205000300", "Button Event Config: Single", []],
    ["the end of an Inovelli effect", 0xfc31, "152f120c2410", "LED Effect Finished All LEDs", []],
    ["a Hue button", 0xfc00, "1d0b1028000300003000210000", "Button Event 3: Press after 0 s", []],
    [
      "MiBoxer's zones",
      0x0004,
      "1101f008842b01982b02ac2b03c02b04d42b05e82b06fc2b07102c08",
      "Set Zones 8 zones (a guess: MiBoxer)",
      ["note"],
    ],
    [
      "Livolo's reserved bits",
      0x0000,
      "7cd21ae90f0000008000000000000000",
      "General command 0x0f data 0000008000000000000000",
      ["warning"],
    ],
    [
      "a Nimly lock's last action",
      0x0101,
      "08c60a00011b01000103",
      "Report LastAction (a guess: Nimly) User 1, Action: Lock, Source: Fingerprint",
      [],
    ],
    [
      "ubisys's array of input actions",
      0xfc00,
      "183c010100004841040006000d0106000206010d0206000206020d0306000206030d04060002",
      "Read Response InputActions (a guess: ubisys) (000d01060002, 010d02060002, 020d03060002, 030d04060002)",
      [],
    ],
  ])("reads %s", (_, cluster, hex, summary, severities) => {
    const zcl = decodeZcl(cluster, hex);
    expect(zcl.summary).toBe(summary);
    expect(zcl.problems.map(({ severity }) => severity)).toEqual(severities);
  });

  it("keeps the raw values behind those readings", () => {
    expect(
      lastAttribute(decodeZcl(0x0000, "1c3412ae0a02ff4c0600100121d80b21a8332401000000002128002060")).members.map(
        ({ raw }) => raw,
      ),
    ).toEqual([true, 3032, 13224, 1, 40, 96]);
    expect(lastAttribute(decodeZcl(0x0006, "08570a00001080")).raw).toBe(0x80);
    expect(lastAttribute(decodeZcl(0x0101, "08c60a00011b01000103")).raw).toBe(0x03010001);
    expect(
      decodeZcl(0xef00, "09e1020b340c020004000000460d02000400000014110200040000001e0904000101").payload,
    ).toMatchObject({
      sequence: { raw: 0x0b34 },
      datapoints: [
        { id: 12, type: "int32", raw: 70 },
        { id: 13, raw: 20 },
        { id: 17, raw: 30 },
        { id: 9, type: "enum8", raw: 1 },
      ],
    });
    const { zones } = decodeZcl(0x0004, "1101f008842b01982b02ac2b03c02b04d42b05e82b06fc2b07102c08").payload;
    expect(zones.at(-1)).toEqual({ groupId: { raw: 0x2c10 }, zone: { raw: 8 } });
  });
});
