import { describe, expect, test } from "vitest";
import { Analysis } from "../../../../analysis/analysis.ts";
import { FieldCatalogue } from "../../../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../../../analysis/filter/filter.ts";
import { nameKey } from "../../../../analysis/store/capture.ts";
import type { TreeNode } from "../../../../dissectors/output/tree.ts";
import { captureOf, openCapture } from "../../../support/engine.ts";
import { corpusFile, SAMPLE } from "../../../support/outside.ts";
import { plainFrame, zclFrame } from "../../../support/plain-frames.ts";
import { numbersIn, select } from "../selecting.ts";

const text = (words: string) => `42 ${Buffer.from([words.length, ...Buffer.from(words)]).toString("hex")}`;

describe("a cluster's values", () => {
  const capture = captureOf([
    zclFrame(0x0402, "18 01 0a 0000 29 5607"),
    zclFrame(0x0402, "18 02 0a 0000 29 0cfe"),
    zclFrame(0x0402, "18 03 0a 0000 29 0080"),
    zclFrame(0x0008, "01 04 00 7f 0300"),
    zclFrame(0x0006, "18 05 0a 0000 10 01"),
    zclFrame(0x0500, "19 06 00 0900 00 01 0000"),
    zclFrame(0x0000, `18 07 0a 0400 ${text("_TZE200_yvx5lh6k")}`, 0x3c4d),
    zclFrame(0xef00, "09 08 02 0001 13020004 000001c7", 0x3c4d),
    zclFrame(0xef00, "09 09 02 0002 65020004 0000002a", 0x5e6f),
    zclFrame(0x0000, "1c 5f11 0a 0a 01ff 42 04 0121 d10b", 0x7081),
  ]);

  test.each([
    ["zcl.temperature_measurement.measured_value == 18.78", [1]],
    ["zcl.temperature_measurement.measured_value < -4.5", [2]],
    ["zcl.temperature_measurement.measured_value * 1.8 + 32 > 65", [1]],
    ["zcl.temperature_measurement.measured_value", [1, 2]],
    ["zcl.temperature_measurement", [1, 2, 3]],
    ["zbee_zcl.attr.int16 == 1878", [1]],
    ["zcl.level_control.move_to_level.transition_time == 0.3", [4]],
    ['zcl.command == "Move to Level" && zcl.cluster contains "Level"', [4]],
    ['zcl.on_off.on_off == "On"', [5]],
    ["zcl.ias_zone.zone_status_change_notification.zone_status.alarm_1 == 1", [6]],
    ["zcl.tuya.humidity == 45.5", [8]],
    ["zcl.tuya.dp101 in {40..50}", [9]],
    ["zcl.basic.heartbeat.battery_voltage > 3", [10]],
  ])("%s selects %j", (filter, frames) => expect(select(capture, filter)).toEqual(frames));
});

describe("in the sample", async () => {
  const capture = await openCapture(SAMPLE);
  const analysis = new Analysis(capture).finish();
  const selected = (filter: string) => select(capture, filter, analysis);

  test.each([
    [
      'transaction.outcome == "unanswered" && zbee_zcl && !message.is_retry && frame.number < 1700',
      [1679, 1681, 1687, 1693],
    ],
    ['transaction.outcome == "unanswered" && message.copy == "aps-retry"', [1685, 1691, 1714, 1720, 1805, 1811]],
    ['transaction.status == "Unsupported cluster" && zbee_zcl && !message.is_copy', [837, 845]],
    ["transaction.request_in == 837 && frame.number == transaction.response_in", [845]],
    ['finding.code == "report-overdue"', [1494]],
    ['finding.severity == "error" && finding.device == 0x7e05', [845, 1657, 1679, 1708, 1799]],
    ["wpan.ack_to == 837", [838]],
  ])("%s selects %j", (filter, frames) => expect(selected(filter)).toEqual(frames));

  test("latency is in milliseconds", () => {
    const milliseconds = Math.floor(1000 * (capture.timeOf(845) - capture.timeOf(837)));
    const within = `transaction.latency in {${milliseconds}..${milliseconds + 1}}`;
    expect(selected(`frame.number == 837 && ${within}`)).toEqual([837]);
  });

  test("a device goes by its model until the user names it, on every hop", () => {
    const probe = selected("zbee_nwk.addr == 0xd347");
    expect(selected('zbee_nwk && device.name == "Soil Probe"')).toEqual(probe);
    expect(selected("zbee_nwk && device.ieee == 02:5a:1a:62:00:00:00:09")).toEqual(probe);
    capture.deviceNames.set(nameKey(capture.packet(457).node(0xd347)), "Fern");
    expect(selected('device.name == "Soil Probe"')).toEqual([]);
    expect(selected('zbee_nwk && device.source matches "^fern$"')).toEqual(selected("zbee_nwk.src == 0xd347"));
  });
});

test("a header's flag written alone asks whether it is there, and one of ours whether it is set", () => {
  const capture = captureOf([zclFrame(0x0006, "01 01 02"), zclFrame(0x0006, "11 02 02"), plainFrame("020001")]);
  expect(select(capture, "zbee_zcl.ddr")).toEqual([1, 2]);
  expect(select(capture, "frame.encrypted")).toEqual([]);
});

test("a damaged frame has no field beyond its MAC header", () => {
  const capture = captureOf([zclFrame(0x0006, "01 01 02"), { ...zclFrame(0x0006, "01 01 02"), fcs: "bad" }]);
  expect(select(capture, "zbee_nwk.src == 0x1a2b || zcl.on_off.toggle")).toEqual([1]);
  expect(select(capture, "wpan.src16 == 0x1a2b && wpan.fcs.bad")).toEqual([2]);
});

test.for([
  "whsniff-tuya-join-colour.pcapng",
  "zleaks-echo-plug-aqara-event.pcapng",
  "abeille-zigate-keyfob-join.pcapng",
])("each line of a tree in %s offers a filter that selects its frame", async (name, context) => {
  const capture = await openCapture(corpusFile(context, name));
  const catalogue = new FieldCatalogue(capture.definitions);
  const tried = new Set<string>();
  const linesOf = (nodes: TreeNode[] = []): TreeNode[] => nodes.flatMap((node) => [node, ...linesOf(node.children)]);
  for (const number of numbersIn(capture).filter((each) => capture.packet(each).sound)) {
    for (const { field, filter } of linesOf(capture.tree(number))) {
      if (filter === undefined || tried.has(field)) continue;
      tried.add(field);
      expect.soft(compileFilter(filter, catalogue).matches(capture, number), `${filter} in ${number}`).toBe(true);
    }
  }
  expect(tried.size).toBeGreaterThan(80);
});
