// The standard clusters outside NXP's guide, JN-UG-3077.
import { describe, expect, test } from "vitest";
import { decodeZcl } from "../../support/engine.ts";
import { needs } from "../../support/outside.ts";
import { readByBoth, summariesOf, zclFrame } from "../../support/plain-frames.ts";

const KEY = "000102030405060708090a0b0c0d0e0f";
const TOUCHLINK = [
  [0x1000, "11 01 00 78563412 05 12", "Scan Request 0x12345678"],
  [
    0x1000,
    "19 01 01 78563412 00 05 01 1000 efbeadde 0102030405060708 00 0b 621a 0200 01 00 0b 5ec0 1002 02 00",
    "Scan Response 0x0002 in PAN 0x1a62 on channel 11",
  ],
  [0x1000, "11 02 06 78563412 ffff", "Identify Request Default time"],
  [
    0x1000,
    `11 03 12 78563412 0102030405060708 04 ${KEY} 00 0f 621a 0200 0000 0000 0000 0000 0000 0000`,
    "Network Join Router Request as 0x0002 in PAN 0x1a62 on channel 15",
  ],
  [0x1000, "19 03 13 78563412 00", "Network Join Router Response Success"],
];

test.for([
  ...TOUCHLINK,
  [0x0020, "01 01 00 01 2800", "Check-in Response Poll fast, timeout 10 s"],
  [0x0020, "18 01 0a 0000 23 40380000", "Report CheckInInterval 3600 s"],
  [0x0102, "01 01 05 32", "Go to Lift Percentage 50 %"],
  [0x0202, "18 01 0a 0000 30 05", "Report FanMode Auto"],
  [0x000c, "18 01 0a 5500 39 0000ac41 7500 31 3e00", "Report PresentValue 21.5, EngineeringUnits °C"],
  [0x0403, "18 01 0a 0000 29 f503", "Report MeasuredValue 1013 hPa"],
  [0x040d, "18 01 0a 0000 39 17b7513a", "Report MeasuredValue 800 ppm"],
  [0x042a, "18 01 0a 0000 39 00004041", "Report MeasuredValue 12 µg/m³"],
  [0x0702, "18 01 0a 0000 25 ffffffffffff", "Report CurrentSummationDelivered no value"],
  [
    0x0702,
    "00 01 00 0201 5f01 3607",
    "Read CurrentTier2SummationDelivered, CurrentTier48SummationReceived, CurrentTier3Block7SummationDelivered",
  ],
  [
    0x0702,
    "09 01 06 01000000 00000000 01 00 01 01000000 04 e80300000000 02 580200000000 900100000000",
    "Publish Snapshot 1 of 2000-01-01 00:00:00 UTC: Tiers delivered, no billing",
  ],
  [
    0x0700,
    "09 01 00 01000000 04 5065616b 02000000 00000000 00 d203 41 21 00000000 3c00 c4090000",
    'Publish Price "Peak", start Now, duration 60 min',
  ],
  [
    0x0701,
    "09 01 00 01000000 0400 00 00000000 1e00 07 ff ff 0080 0080 80 32 00",
    "Load Control Event 0x00000001: Emergency for 30 min, start Now",
  ],
  [0x0703, "09 01 00 01000000 80 00000000 ffff 02 4869", 'Display Message "Hi"'],
  [0x0705, "01 01 04 02 04 31323334", "Consumer Top Up origin In-home display, code ••••••"],
  [
    0x0707,
    "09 01 01 01000000 02000000 03000000 01 02 00 01 00 0000 01 a401 02",
    "Publish Day Profile 1: (start 0 min, price tier 1), (start 420 min, price tier 2)",
  ],
  [0x0b02, "09 01 01 01 051300", "Alerts Notification Alert 5, Category: Failure, State: Present"],
  [
    0x000b,
    "09 01 03 03 6400 c800",
    "Compact Location Data Notification location type Absolute, Two-dimensional, Coordinates: Rectangular, X 10 m, Y 20 m",
  ],
])("cluster %i, %s reads as: %s", ([cluster, hex, summary]) => {
  expect(decodeZcl(cluster, hex)).toMatchObject({ summary, problems: [] });
});

test("the touchlink fields that have Wireshark's names have its values", (context) => {
  const frames = TOUCHLINK.map(([cluster, hex]) => zclFrame(cluster, hex));
  // Wireshark reads only the low byte of the profile.
  const { ours, theirs } = readByBoth(needs(context, "tshark"), frames, "zbee_zcl_general.touchlink.", ["profile_id"]);
  expect(ours).toEqual(theirs);
});

describe("a device's own factors", () => {
  const summation = zclFrame(0x0702, "18 01 0a 0000 25 393000000000");
  const demand = zclFrame(0x0702, "18 02 0a 0004 2a dc0500");
  const factors = (unit, source) =>
    zclFrame(0x0702, `18 03 01 0003 00 30 ${unit} 0103 00 22 010000 0203 00 22 e80300`, source);

  test("apply to the readings before them", () => {
    expect(summariesOf([summation, demand, factors("00")]).slice(0, 2)).toEqual([
      "Report CurrentSummationDelivered 12.345 kWh",
      "Report InstantaneousDemand 1.5 kW",
    ]);
  });

  test("give a gas meter its unit", () => {
    expect(summariesOf([summation, demand, factors("01")]).slice(0, 2)).toEqual([
      "Report CurrentSummationDelivered 12.345 m³",
      "Report InstantaneousDemand 1.5 m³/h",
    ]);
  });

  test("are not taken from another device", () => {
    expect(summariesOf([summation, factors("00", 0x3c4d)])[0]).toBe(
      "Report CurrentSummationDelivered 12345 (divisor not heard)",
    );
  });

  test("differ between voltage and current", () => {
    const readings = zclFrame(0x0b04, "18 01 0a 0505 21 fd08 0805 21 fa00");
    const divisors = zclFrame(0x0b04, "18 02 01 0106 00 21 0a00 0306 00 21 e803");
    expect(summariesOf([readings, divisors])[0]).toBe("Report RMSVoltage 230.1 V, RMSCurrent 0.25 A");
  });

  test("include a barometer's power of ten", () => {
    expect(summariesOf([zclFrame(0x0403, "18 01 0a 1400 28 ff 1000 29 9427")])).toEqual([
      "Report Scale -1, ScaledValue 1013.2 hPa",
    ]);
  });
});
