// Frames that real devices sent, from public bug reports.
import { describe, expect, it } from "vitest";
import { decodeZcl } from "../support/engine.ts";

describe("standard frames from real devices", () => {
  it.each([
    [
      "a 48-bit reportable change",
      0x0702,
      "18560900000000251e008403010000000000",
      "Read Reporting Configuration Response CurrentSummationDelivered every 30 s to 15 min, or on a change of 1 (divisor not heard)",
      [],
    ],
    [
      "a refusal in place of a response",
      0x1000,
      "08c90b41c3",
      "Default Response to Get Group Identifiers Request: Unsupported cluster",
      [],
    ],
    ["a binary input", 0x000f, "18af0a550010006f001800", "Report PresentValue false, StatusFlags none", []],
    ["a power source", 0x0000, "1899010700003003", "Read Response PowerSource Battery", []],
    ["On", 0x0006, "01a301", "On", []],
    ["a Default Response that does not disable its own", 0x0006, "08a30b0100", "Default Response to On: Success", []],
    ["an empty payload", 0x0000, "", "No ZCL header [malformed]", ["error"]],
    [
      "an unlock at the keypad",
      0x0101,
      "19ac2000020100009361d11200",
      "Operation Event Notification Unlock (Keypad), user 1",
      [],
    ],
    ["a lamp's state", 0x0006, "18040a00001001", "Report OnOff On", []],
    [
      "battery attributes out of order",
      0x0001,
      "18050a210020c82000201f",
      "Report BatteryPercentageRemaining 100 %, BatteryVoltage 3.1 V",
      [],
    ],
    ["power with no divisor heard", 0x0b04, "18f40a0b0529c000", "Report ActivePower 192 (divisor not heard)", []],
    ["Off with Effect", 0x0006, "0194400000", "Off with Effect Delayed all off: Fade out in 0.8 s", []],
    ["the answer to Off with Effect", 0x0006, "18940b4000", "Default Response to Off with Effect: Success", []],
    [
      "an image query with a hardware version",
      0x0019,
      "01010101f2103a7b470450020300",
      "Query Next Image Request ubisys, type 0x7b3a, running 0x02500447",
      [],
    ],
    ["a bare Image Notify", 0x0019, "193b000064", "Image Notify jitter 100", []],
    ["humidity", 0x0405, "18040a000021d012", "Report MeasuredValue 48.16 %", []],
    ["temperature", 0x0402, "18fe0a0000295607", "Report MeasuredValue 18.78 °C", []],
    ["Stop without options", 0x0008, "010303", "Stop", []],
    ["a step without options", 0x0008, "011106002b0500", "Step with On/Off Up by 17 % in 0.5 s", []],
    ["the same remote's step with options", 0x0008, "011202012b05000000", "Step Down by 17 % in 0.5 s", []],
    ["Move to Level with options", 0x0008, "0151007f03000000", "Move to Level 50 % in 0.3 s", []],
    [
      "a block request with a block period",
      0x0019,
      "01d403020b101d01001f000100000000400000",
      "Image Block Request up to 64 bytes at offset 0",
      [],
    ],
    ["a zone's alarm", 0x0500, "094b00260000000000", "Zone Status Change Notification Alarm 2, Tamper", []],
    ["a surplus byte after an empty list", 0x0004, "0109020000", "Get Group Membership", ["warning"]],
    ["membership of no group", 0x0004, "1909021000", "Get Group Membership Response capacity 16", []],
    ["membership of one group", 0x0004, "1916020f010100", "Get Group Membership Response 0x0001, capacity 15", []],
    ["a group with no name", 0x0004, "19100100010000", "View Group Response 0x0001: Success", []],
    ["a full group table", 0x0004, "193200891400", "Add Group Response 0x0014: Insufficient space", []],
    ["Move to Level without options", 0x0008, "017104fe0a00", "Move to Level with On/Off 100 % in 1 s", []],
    ["Stop with On/Off", 0x0008, "012107", "Stop with On/Off", []],
    ["dimming down", 0x0008, "01200501c8", "Move with On/Off Down at 200 steps/s", []],
    [
      "an image block",
      0x0019,
      "09d905009427010130000000c43803002480027900021211c082c0837a0079001223ead2879061967406f0d083d082021211ffffff",
      "Image Block Response Success: 36 bytes at offset 211140",
      [],
    ],
    ["an enroll request", 0x0500, "1904010d003710", "Zone Enroll Request Motion sensor by NXP (Jennic)", []],
    ["an enroll response", 0x0500, "0193000000", "Zone Enroll Response Success, zone 0", []],
    [
      "reporting of a discrete attribute",
      0x0006,
      "005106000000100100201c",
      "Configure Reporting OnOff every 1 s to 2 h, or on any change",
      [],
    ],
    ["one success for every record", 0x0b04, "08280700", "Configure Reporting Response Success", []],
    [
      "a complete list of attributes",
      0x0006,
      "18150d01000010004010014021024021",
      "Discover Attributes Response OnOff, GlobalSceneControl, OnTime, OffWaitTime",
      [],
    ],
    ["an empty list of attributes", 0x0201, "183d0d01", "Discover Attributes Response of no attributes", []],
    [
      "an array where a number is specified",
      0x0702,
      "183e01000000480802000000",
      "Read Response CurrentSummationDelivered (0x00, 0x00)",
      ["warning"],
    ],
    ["a success written out as a record", 0x0006, "181b0700000000", "Configure Reporting Response OnOff: Success", []],
    ["a refused configuration", 0x0006, "086c078d000000", "Configure Reporting Response OnOff: Invalid data type", []],
    ["a zone's tamper", 0x0500, "097b00240000000000", "Zone Status Change Notification Tamper", []],
    [
      "an incomplete list of attributes",
      0x0001,
      "18170d00200020210020310030330020350018",
      "Discover Attributes Response BatteryVoltage, BatteryPercentageRemaining, BatterySize, BatteryQuantity, BatteryAlarmMask",
      [],
    ],
    [
      "an unsupported general command",
      0x0000,
      "18040b0c82",
      "Default Response to Discover Attributes: Unsupported general command",
      [],
    ],
    ["occupancy", 0x0406, "18a90a00001801", "Report Occupancy Occupied", []],
    ["a float", 0x000c, "184a0a55003900000000", "Report PresentValue 0", []],
    [
      "a Green Power notification with no payload",
      0x0021,
      "110000a014fef44600e504000010ff",
      "GP Notification Recall Scene 0 from 0x0046f4fe",
      [],
    ],
    [
      "a manufacturer's name",
      0x0000,
      "1820010000002001040000420773656e676c6564",
      'Read Response ZCLVersion 1, ManufacturerName "sengled"',
      [],
    ],
  ])("reads %s", (_, cluster, hex, summary, severities) => {
    const zcl = decodeZcl(cluster, hex);
    expect(zcl.summary).toBe(summary);
    expect(zcl.problems.map(({ severity }) => severity)).toEqual(severities);
  });

  it("gives the fields that a summary leaves out", () => {
    expect(decodeZcl(0x0101, "19ac2000020100009361d11200").payload).toMatchObject({
      pinCode: { raw: "" },
      localTime: { raw: 315711891 },
      data: { raw: "" },
    });
    expect(decodeZcl(0x0019, "01010101f2103a7b470450020300").payload.hardwareVersion).toEqual({ raw: 3 });
    expect(decodeZcl(0x0019, "01d403020b101d01001f000100000000400000").payload).toMatchObject({
      manufacturerCode: { raw: 0x100b },
      imageType: { raw: 0x011d },
      fileVersion: { raw: 0x01001f00 },
      minimumBlockPeriod: { raw: 0 },
    });
    expect(decodeZcl(0x0500, "094b00260000000000").payload).toMatchObject({
      zoneStatus: { raw: 0x26 },
      zoneId: { raw: 0 },
      delay: { value: 0, unit: "s" },
    });
    expect(decodeZcl(0x0004, "0109020000").payload.surplus).toEqual({ raw: "00" });
  });

  it("has option bytes only where the remote sent them", () => {
    expect(Object.keys(decodeZcl(0x0008, "011106002b0500").payload)).toEqual([
      "stepMode",
      "stepSize",
      "transitionTime",
    ]);
    expect(decodeZcl(0x0008, "011202012b05000000").payload).toMatchObject({
      stepSize: { raw: 43 },
      optionsMask: { raw: 0 },
      optionsOverride: { raw: 0 },
    });
  });

  it("reads a meter's all-ones marker as no value", () => {
    const zcl = decodeZcl(0x0702, "18010a000025ffffffffffff");
    expect(zcl.summary).toBe("Report CurrentSummationDelivered no value");
    expect(zcl.payload.attributes[0].value).toBeNull();
  });

  it("keeps the whole members of an array that stops midway", () => {
    const zcl = decodeZcl(0xfc00, "183c010100004841040006000d0106000206010d");
    expect(zcl.payload.attributes[0].members[0].raw).toBe("000d01060002");
    expect(zcl.problems[0].message).toContain("says 6 bytes, and 2 follow");
  });

  it("keeps the bytes of binary data typed as text", () => {
    expect(decodeZcl(0x0000, "18010a06004203ff80c1").payload.attributes[0].raw).toBe("ff80c1");
  });
});
