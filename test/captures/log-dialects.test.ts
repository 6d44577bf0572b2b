import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Frame, Header } from "zigbee-herdsman/dist/zspec/zcl/index.js";
import { zclJson } from "../../dissectors/output/json.ts";
import { decodeZcl } from "../support/engine.ts";
import {
  event,
  FAILURE_LINES,
  failedPublish,
  IEEE,
  LOG_LINES,
  openLog,
  temperature,
  zStackIn,
  zStackOut,
} from "../support/log-lines.ts";
import { inProject } from "../support/outside.ts";

const CASES = Object.entries({ ...LOG_LINES, ...FAILURE_LINES });
const REPORT = "0x1111>0x0000 Report MeasuredValue 21.37 °C";
const local = (text: string) => new Date(text).getTime() / 1000;
const stamped = (text: string) => text.replace(/^(?!\d\d:|dev:)/gm, "[2026-03-04 10:00:00] debug: \t");

it.each(CASES)("reads %s", async (_, [text, ...said]) => {
  const log = await openLog(text);
  expect(log.said).toEqual(said);
  expect(log.warnings.join()).not.toContain("could not be read");
});

describe.each<[string, (line: string) => string, string?]>([
  ["inside Docker's JSON", (line) => JSON.stringify({ log: `${line}\n`, time: "2026-03-04T10:00:00.000Z" })],
  ["wrapped at 80 columns", (line) => line.replace(/.{80}(?=.)/g, "$&\n")],
  ["run into one line", (line) => line, " "],
  ["in colour, with curly quotes", (line) => `\x1b[34m${line.replaceAll('"', "”")}\x1b[39m`],
])("%s", (_, change, between = "\n") => {
  it("reads every form the same", async () => {
    for (const [name, [text, ...said]] of CASES)
      expect((await openLog(stamped(text).split("\n").map(change).join(between))).said, name).toEqual(said);
  });
});

describe("times", () => {
  it.each([
    ["[26/08/2026, 01:06:52]", "2026-08-26T01:06:52"],
    ["[7/15/2026, 11:05:59\u202fPM]", "2026-07-15T23:05:59"],
    ["[7/4/2026, 12:05:59 AM]", "2026-07-04T00:05:59"],
    ["[4.7.2026, 10:05:59]", "2026-07-04T10:05:59"],
    ["[4.7.2026 klo 10.05.59]", "2026-07-04T10:05:59"],
    ["[2026. 7. 4. 오후 3:05:59]", "2026-07-04T15:05:59"],
    ["[2026/7/4 下午3:05:59]", "2026-07-04T15:05:59"],
    ["[2026-07-04 10 h 05 min 59 s]", "2026-07-04T10:05:59"],
    ["error 2026-07-04 10:05:59", "2026-07-04T10:05:59"],
    ["May 21 10:20:26 pi npm[26]:", "2000-05-21T10:20:26"],
    ["Mar 07 12:42:13 pi npm[26]: 2021-03-07T11:42:13.500Z ", "2021-03-07T11:42:13.500Z"],
    ["2026-07-04T10:05:59+05:30 ", "2026-07-04T04:35:59Z"],
  ])("reads %s", async (stamp, time) => {
    const log = await openLog(stamp + temperature(1));
    expect(log.times).toEqual([local(time)]);
    expect(log.warnings.join()).not.toContain("ambiguous");
  });

  it("settles day against month by a later line, and says so when none does", async () => {
    const first = `[04/03/2026, 10:00:00] ${temperature(1)}`;
    expect((await openLog(first, "[04/13/2026, 10:00:00] z2m: Stopping")).times).toEqual([local("2026-04-03T10:00")]);
    expect((await openLog(first, "[04/04/2026, 00:00:01] z2m: Stopping")).times).toEqual([local("2026-04-03T10:00")]);
    expect((await openLog(first, "[05/03/2026, 00:00:01] z2m: Stopping")).times).toEqual([local("2026-03-04T10:00")]);
    expect((await openLog(first)).warnings.join()).toContain("ambiguous between day and month");
  });

  it("passes midnight in a log with no dates", async () => {
    const { times } = await openLog(`23:59:59 ${temperature(1)}`, `00:00:01 ${temperature(2)}`);
    expect(times[1] - times[0]).toBe(2);
  });

  it("turns round a log that runs newest first", async () => {
    const log = await openLog(
      `10:00:09 ${temperature(2)}`,
      `10:00:01 ${zStackIn(6, [0x18, 5, 11, 1, 0])}`,
      `10:00:00 ${zStackOut(6, [1, 5, 1])}`,
    );
    expect(log.said).toEqual(["0x0000>0x1111 On", "0x1111>0x0000 Default Response to On: Success", REPORT]);
  });
});

it("names the programs of a mixed log", async () => {
  const { info } = await openLog(temperature(1), LOG_LINES["zigpy's hex"][0]);
  expect(info.format).toBe("Zigbee2MQTT and ZHA log");
});

it("gives a device its short address from a later line, and else says that it made one up", async () => {
  const noRoute = failedPublish("Data request failed with error: 'No network route' (205)");
  const log = await openLog(noRoute, failedPublish("Timeout - 4369 - 1 - 194 - 6 - 11 after 10000ms"));
  expect(log.capture.packet(1).node(0x1111)).toMatchObject({ ieee: "00:12:4b:00:00:00:11:11", loggedName: "Lamp" });
  expect(log.capture.packet(1).nwk.destination).toBe(0x1111);
  expect((await openLog(noRoute)).warnings.join()).toContain("no short address for 1 device");
});

it("takes names from the list at start-up", async () => {
  const log = await openLog(
    `info  2023-02-12 10:57:17: Hall: left (${IEEE}): E1 - Maker Plug (Router)`,
    `debug 2023-02-12 10:57:18: ${event(IEEE, "attributeReport", "genOnOff", '{"onOff":1}')}`,
  );
  expect(log.said).toEqual(["Hall: left>0x0000 Report OnOff On [rebuilt]"]);
});

it("does not take one device's name for another's that said the same", async () => {
  const named = (name) => event(name, "attributeReport", "msTemperatureMeasurement", '{"measuredValue":2137}');
  const log = await openLog(temperature(1), temperature(1, 0x2222), named("Attic"));
  expect(log.said).toEqual([REPORT, REPORT.replace("1111", "2222")]);
});

it.each([
  [
    "[2026-03-04 10:00:00] debug: \tz2m: Loaded state",
    "Zigbee2MQTT log with no Zigbee messages in it: debug logging is on, but",
  ],
  [
    "[2026-03-04 10:00:00] error: \tz2m: Error while starting zigbee-herdsman",
    "line 1 says that it could not start its radio",
  ],
  [
    "2026-03-04 10:00:00 INFO (MainThread) [zigpy.application] Started",
    "a ZHA log with no Zigbee messages in it: choose Enable debug",
  ],
  [
    temperature(1).slice(0, -20),
    'Zigbee2MQTT log, but 1 line that looks like a message could not be read: line 1, "AF - incomingMsg',
  ],
])("gives the true reason for refusing %s", async (line, reason) => {
  await expect(openLog(line)).rejects.toThrow(reason);
});

describe("what zigbee-herdsman prints of a frame", () => {
  /** The line of its controller. Undefined for a frame that it cannot decode. */
  function printed(cluster: number, hex: string) {
    const bytes = Buffer.from(hex, "hex");
    try {
      const frame = Frame.fromBuffer(cluster, Header.fromBuffer(bytes), bytes, {});
      const line = `Received payload: clusterID=${cluster}, address=4369, groupID=0, endpoint=1, destinationEndpoint=1, wasBroadcast=false, linkQuality=9, frame=${frame}`;
      return { line, frame };
    } catch {
      return undefined;
    }
  }

  async function rebuilt(line: string) {
    const { capture } = await openLog(line);
    const { buffer, start, end } = capture.frame(1);
    return { hex: Buffer.from(buffer.subarray(start + 25, end)).toString("hex"), json: zclJson(capture.packet(1)) };
  }

  it.each([
    [0x0702, "18010a000025b91300000100000420ff0100 2f feffffffffffffff"],
    [0x0402, "180201 0000 00 29 0080 0300 86"],
    [0x0402, "100306 00 0000 29 0a00 100e 6400 01 0100 3c00"],
    [0x0402, "180409 00 00 0000 29 0a00 100e 6400 8b 00 0100"],
    [0x0006, "18050d 01 0000 10 0340 30"],
    [0x0006, "180612 01 00 01 02"],
    [0x0000, "1c5f11070a 02ff 4c 0200 10 01 21 b80b 0500 42 02 5448"],
    [0x0004, "190802 05 02 0100 0200"],
    [0x0005, "010900 0100 02 0a00 00 0600 01 01 0800 01 fe"],
    [0x0201, "010a01 02 7f 01 6801 d007 2805 4006"],
    [0xef00, "090b02 0007 05 02 0004 000000d7 01 01 0001 01"],
    [0x0019, "010c01 01 5f11 0100 02000000 0300"],
  ])("is rebuilt to the same bytes: cluster %i, %s", async (cluster, spaced) => {
    const hex = spaced.replaceAll(" ", "");
    expect((await rebuilt(printed(cluster, hex).line)).hex).toBe(hex);
  });

  it("gives the same values for real devices' frames", async (context) => {
    const path = inProject("../shared/reference/device-frames.json");
    if (!existsSync(path)) context.skip("other people's frames lie beside the project, and are not here");
    const raws = (node) =>
      node && typeof node === "object"
        ? Object.entries(node).flatMap(([key, child]) =>
            key === "raw" && typeof child !== "string" ? [Number(child)] : raws(child),
          )
        : [];
    let count = 0;
    for (const { cluster, hex } of JSON.parse(readFileSync(path, "utf8"))) {
      const original = printed(cluster, hex);
      if (original === undefined) continue;
      count++;
      const again = await rebuilt(original.line);
      expect(printed(cluster, again.hex)?.frame.payload, hex).toEqual(original.frame.payload);
      // It does not print surplus bytes at the end. Of Lumi's tags it keeps the values, but not their types or order.
      if (!hex.startsWith(again.hex))
        expect(raws(again.json.payload).sort(), hex).toEqual(raws(decodeZcl(cluster, hex).payload).sort());
    }
    expect(count).toBeGreaterThan(70);
  });
});
