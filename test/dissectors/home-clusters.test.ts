import { describe, expect, it } from "vitest";
import { CODECS } from "../../dissectors/codecs/index.ts";
import { BUILT_IN_CLUSTERS } from "../../dissectors/zcl/built-in.ts";
import { decodeZcl } from "../support/engine.ts";

describe("the clusters of lights, locks, sensors and alarms", () => {
  it.each([
    [0x0000, "18010a 0700 30 83", "Report PowerSource Battery, with backup battery"],
    [0x0000, "18010a 1300 18 01", "Report AlarmMask Hardware fault"],
    [0x0001, "18010a 3600 20 3a", "Report BatteryVoltageMinThreshold 5.8 V"],
    [0x0005, "190141 00 0100 02 0f00 00", "Enhanced View Scene Response 2 of group 0x0001: Success"],
    [0x0005, "190101 8b 0100 02", "View Scene Response 2 of group 0x0001: Not found"],
    [0x0005, "010105 0100 02", "Recall Scene 2 of group 0x0001"],
    [0x0005, "010105 0100 02 0f00", "Recall Scene 2 of group 0x0001 in 1.5 s"],
    [0x0008, "010100 fe ffff", "Move to Level 100 % in the default time"],
    [0x0009, "190101 8b", "Get Alarm Response Not found"],
    [0x000a, "180101 0700 00 23 80ade62c", "Read Response LocalTime 2023-11-14 22:13:20 local"],
    [0x0019, "190105 97 00000000 05000000 f401", "Image Block Response Wait for data for 5 s"],
    [
      0x0019,
      "190107 0b10 1d01 001f0001 80ade62c 8aade62c",
      "Upgrade End Response version 0x01001f00, upgrade time 2023-11-14 22:13:30 UTC",
    ],
    [
      0x0019,
      "190107 0b10 1d01 001f0001 00000000 0a000000",
      "Upgrade End Response version 0x01001f00, upgrade delay 10 s",
    ],
    [0x0101, "010100", "Lock Door"],
    [0x0101, "190120 02 0d ffff 00 ffffffff", "Operation Event Notification Manual lock (Manual)"],
    [0x0101, "10010b 0a 00", "Default Response to Report Attributes: Success"],
    [0x0201, "010100 00 fb", "Setpoint Raise/Lower Heat by -0.5 °C"],
    [0x0201, "18010a 1000 28 e7", "Report LocalTemperatureCalibration -2.5 °C"],
    [0x0300, "010106 7f fe 0a00", "Move to Hue and Saturation 180°, 100 % in 1 s"],
    [0x0300, "010108 f6ff 0a00 0000", "Move Color x at -10 steps/s, y at 10 steps/s"],
    [0x0300, "010142 01 0040 2c01", "Enhanced Step Hue Up by 90° in 30 s"],
    [0x0400, "18010a 0000 21 1127", "Report MeasuredValue 10 lx"],
    [0x0402, "18010a 0000 29 0080", "Report MeasuredValue no value"],
    [0x0402, "18010a 0000 29 ffff", "Report MeasuredValue -0.01 °C"],
    [0x0500, "190100 0100 00", "Zone Status Change Notification Alarm 1"],
    [0x0500, "190100 3100 00", "Zone Status Change Notification Alarm 1"],
    [0x0500, "190100 3000 00", "Zone Status Change Notification No alarm"],
    [0x0500, "190100 0000 00", "Zone Status Change Notification No alarm"],
    [0x0500, "190100 2080 00", "Zone Status Change Notification 0x8020"],
    [0x0500, "18010a 0200 19 2000", "Report ZoneStatus No alarm"],
    [0x0501, "190107 02 00 05", "Bypass Response Bypassed, Invalid code"],
    [0x0502, "010100 16 1e00 32 01", "Start Warning for 30 s: Siren level: High, Strobe: On, Warning mode: Burglar"],
  ])("reads cluster %i, %s", (cluster, hex, summary) => {
    expect(decodeZcl(cluster, hex)).toMatchObject({ summary, problems: [] });
  });

  it("reads the setpoints that a schedule's mode announces", () => {
    const transitions = (hex) => decodeZcl(0x0201, hex).payload.transitions;
    const degrees = (value) => ({ raw: 100 * value, value, unit: "°C" });
    const transitionTime = { raw: 360, value: 360, unit: "min" };
    expect(transitions("010101 01 3e 02 6801 6009")).toEqual([{ transitionTime, coolSetpoint: degrees(24) }]);
    expect(transitions("010101 01 3e 03 6801 3408 6009")).toEqual([
      { transitionTime, heatSetpoint: degrees(21), coolSetpoint: degrees(24) },
    ]);
  });

  it.each([
    ["a PIN", 0x0101, "010101 04 31323334"],
    ["a new PIN in a frame that is cut short", 0x0101, "010105 0100 01 00 06 31323334"],
    ["the PIN of a lock's event", 0x0101, "190120 00 02 0100 04 31323334"],
    ["an arm code", 0x0501, "010100 03 04 31323334 00"],
    ["a network key", 0x0015, "000102 1200 f1 31323334313233343132333431323334"],
  ])("keeps %s out of the summary", (_, cluster, hex) => {
    const zcl = decodeZcl(cluster, hex);
    expect(JSON.stringify(zcl.payload)).toMatch(/1234|31323334/);
    expect(zcl.summary).not.toMatch(/1234|31323334/);
  });
});

describe("every built-in definition", () => {
  const commands = BUILT_IN_CLUSTERS.map(({ load }) => load()).flatMap((cluster) =>
    [
      [cluster.toServer, cluster.toClient],
      [cluster.toClient, cluster.toServer],
    ].flatMap(([table = {}, answers = {}]) =>
      Object.values(table).map((command) => ({ ...command, answers, where: `${cluster.name}: ${command.name}` })),
    ),
  );

  it("names only its own fields in a summary", () => {
    const faulty = commands.filter(({ summary = "", fields = {} }) =>
      [...summary.matchAll(/\{(.*?)\}/g)].some(([, key]) => !(key in fields)),
    );
    expect(faulty.map(({ where }) => where)).toEqual([]);
  });

  it("expects only responses that it defines", () => {
    const faulty = commands.filter(({ response = [], answers }) => [response].flat().some((id) => !(id in answers)));
    expect(faulty.map(({ where }) => where)).toEqual([]);
  });

  it("names only codecs that exist", () => {
    const named = JSON.stringify(BUILT_IN_CLUSTERS.map(({ load }) => load())).matchAll(/"codec":"(.*?)"/g);
    expect([...named].map(([, name]) => name).filter((name) => !(name in CODECS))).toEqual([]);
  });
});
