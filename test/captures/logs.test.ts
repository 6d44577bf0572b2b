import { expect, it } from "vitest";
import { fixture, read } from "../support/capture-files.ts";

/** Source, destination, the APS header without its counter, and the payload. */
const messages = ({ data }) =>
  data.map((frame) => {
    const payload = frame.slice(34, 36) === "0c" ? 52 : 50;
    const address = (at) => frame.slice(at + 2, at + 4) + frame.slice(at, at + 2);
    return `${address(26)}>${address(22)} ${frame.slice(34, payload - 2)} ${frame.slice(payload)}`;
  });
const lines = (...texts) => read(Buffer.from(texts.join("\n")));
const localTime = (text) => new Date(text).getTime() / 1000;
const LAMP = { pan: undefined, short: 0x1a2b, ieee: "00:15:8d:00:01:a2:b3:c4" };

it("reads Zigbee2MQTT's Z-Stack lines, each message once", async () => {
  const log = await read(fixture("zigbee2mqtt-zstack.log"));
  expect(messages(log)).toEqual([
    "0000>1a2b 00010600040101 011602",
    "1a2b>0000 00010600040101 18160b0200",
    "3c4d>0000 00010204040101 18d50a0000296608",
    "0000>fffd 0c07000600040101 111700",
  ]);
  expect(log.frames[2]).toMatchObject({ kind: "logged", time: localTime("2025-03-25T09:59:31"), lqi: 21 });
  expect(log).toMatchObject({ addresses: [LAMP], warnings: [], info: { format: "Zigbee2MQTT log" } });
});

it("reads the ember driver's lines, and marks the requests whose fields it leaves out", async () => {
  const log = await read(fixture("zigbee2mqtt-ember.log"));
  expect(messages(log)).toEqual([
    "0000>1a2b 00010600040101 010440",
    "1a2b>0000 00010600040101 18040b4000",
    "1a2b>0000 00010600040101 18090a00001000",
  ]);
  expect(log.frames.map(({ wireLength, data }) => wireLength > data.length / 2)).toEqual([true, false, false]);
  expect(log.frames[1].rssi).toBe(-65);
  expect(log.warnings).toEqual([
    "the log's times are whole seconds, so latencies are rough",
    "for 1 message the log gives the command but not its fields",
  ]);
});

it("reads the older ezsp driver, and the older form of line with its UTC time", async () => {
  const aps =
    '"apsFrame":{"profileId":0,"sequence":4,"clusterId":54,"sourceEndpoint":0,"destinationEndpoint":0,"groupId":0}';
  const log = await lines(
    `2023-12-24T03:30:04.163Z zigbee-herdsman:adapter:ezsp:ezsp ==> sendBroadcast: {"destination":65532,${aps},"message":{"type":"Buffer","data":[4,254,1]}}`,
    `2023-12-24T03:30:05.000Z zigbee-herdsman:adapter:ezsp:ezsp <== 0x45: {"_cls_":"incomingMessageHandler","type":0,${aps},"sender":6699,"message":{"type":"Buffer","data":[5,0,1]}}`,
  );
  expect(messages(log)).toEqual(["0000>fffc 08003600000000 04fe01", "1a2b>0000 00003600000000 050001"]);
  expect(log.frames[0].time).toBe(1703388604.163);
});

it("rebuilds a report from the controller's line when the adapter logs no bytes", async () => {
  const [line] = fixture("zigbee2mqtt-zstack.log")
    .toString()
    .match(/.*Received payload.*/);
  const several =
    '[{"attrId":5,"dataType":66,"attrData":"TH"},{"attrId":1,"dataType":40,"attrData":-2},{"attrId":85,"dataType":57,"attrData":1.5}]';
  const log = await lines(
    line,
    line.replace(/\[\{"attrId.*?\]/, several),
    line.replace('"dataType":41', '"dataType":76'),
  );
  expect(messages(log).map((message) => message.split(" ")[2])).toEqual([
    "18d50a0000296608",
    "18d50a050042025448010028fe5500390000c03f",
    "18d50a",
  ]);
});

it("reads ZHA's lines, each message once though three layers log it", async () => {
  const log = await read(fixture("zha.log"));
  expect(messages(log)).toEqual([
    "0000>1a2b 000b0204040101 0027000000",
    "1a2b>0000 0001020404010b 182701000000295c09",
    "3c4d>fffd 0c07000600040101 010a02",
  ]);
  expect(log.frames[1]).toMatchObject({ lqi: 104, rssi: -85 });
  expect(log).toMatchObject({ addresses: [LAMP], warnings: [], info: { format: "ZHA log" } });
});

it("reads zigpy-znp's lines in colour, and keeps a message that the device sent twice", async () => {
  const start = "\x1b[36m2022-05-23 23:38:42,120 DEBUG (MainThread) [zigpy_znp.api]";
  const report = String.raw`${start} Received command: AF.IncomingMsg.Callback(GroupId=0x0000, ClusterId=6, SrcAddr=0x1A2B, SrcEndpoint=2, DstEndpoint=1, WasBroadcast=<Bool.false: 0>, LQI=60, TSN=0, Data=b'\x18\xC8\x0A\x00\x00\x10\x00', MacSrcAddr=0x257A)`;
  const request = String.raw`${start} Sending request: AF.DataRequestExt.Req(DstAddrModeAddress=AddrModeAddress(mode=<AddrMode.NWK: 2>, address=0x1A2B), DstEndpoint=11, DstPanId=0x0000, SrcEndpoint=1, ClusterId=6, TSN=53, Radius=30, Data=b'\x00\x35\x00\x00\x00')`;
  expect(messages(await lines(report, report, request))).toEqual([
    "1a2b>0000 00010600040102 18c80a00001000",
    "1a2b>0000 00010600040102 18c80a00001000",
    "0000>1a2b 000b0600040101 0035000000",
  ]);
});

it("names a message's line that was cut short", async () => {
  const log = await lines(
    fixture("zha.log")
      .toString()
      .replace(/\\x01\\n\\x02.*/, ""),
    "the next line",
  );
  expect(log.warnings).toEqual([
    expect.stringMatching(/^1 line that looks like a message could not be read: line 8, "Received a packet/),
  ]);
});

it("says how to get a debug log when the log has no messages", async () => {
  await expect(lines("[2025-03-25 09:59:27] info: \tz2m: Starting")).rejects.toThrow(
    "input is a Zigbee2MQTT log with no Zigbee messages in it: set advanced.log_level to debug",
  );
});
