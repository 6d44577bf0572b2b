// The cost of reading gateways' logs of 20 and 200 MB. Exits with 1 if the larger takes over 12 times as long, or 250 MB.
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { costText, describeMachine, printHeading, printRow, run, SCRATCH, zigscope } from "./measure.ts";

const SIZES_MB = [20, 200];
const MOST_GROWTH = 12;
const MOST_MEMORY_MB = 250;
const DEVICES = 50;

const OPTIONS =
  '{"timeout":10000,"disableResponse":false,"disableRecovery":true,"disableDefaultResponse":true,"direction":0}';
const ieeeOf = (device: number): string => `0x00124b000000${(0x1000 + device).toString(16)}`;
const published = (device: number, value: number): string =>
  `z2m:mqtt: MQTT publish: topic 'zigbee2mqtt/Sensor ${device}', payload '{"battery":100,"humidity":48.75,"linkquality":120,"temperature":${value / 100},"voltage":3000}'`;

function event(device: number, value: number): string {
  return `z2m: Received Zigbee message from 'Sensor ${device}', type 'attributeReport', cluster 'msTemperatureMeasurement', data '{"measuredValue":${value}}' from endpoint 1 with groupID 0`;
}

/** The lines that each log has about one message. */
const LOGS: Record<string, (device: number, value: number, sequence: number) => string[]> = {
  "Zigbee2MQTT with Z-Stack, at debug level": (device, value, sequence) => {
    const zcl = [24, sequence, 10, 0, 0, 41, value & 0xff, value >> 8];
    const serial = `0,0,2,4,${device},16,1,1,0,120,0,135,214,18,0,0,8,${zcl},${device},16,29`;
    return [
      `zh:zstack:unpi:parser: <-- [254,28,68,129,${serial},77]`,
      `zh:zstack:unpi:parser: --- parseNext [254,28,68,129,${serial},77]`,
      `zh:zstack:unpi:parser: --> parsed 28 - 2 - 4 - 129 - [${serial}] - 77`,
      `zh:zstack:znp: <-- AREQ: AF - incomingMsg - {"groupid":0,"clusterid":1026,"srcaddr":${0x1000 + device},"srcendpoint":1,"dstendpoint":1,"wasbroadcast":0,"linkquality":120,"securityuse":0,"timestamp":1234567,"transseqnumber":0,"len":8,"data":{"type":"Buffer","data":[${zcl}]}}`,
      `zh:controller: Received payload: clusterID=1026, address=${0x1000 + device}, groupID=0, endpoint=1, destinationEndpoint=1, wasBroadcast=false, linkQuality=120, frame={"header":{"frameControl":{"frameType":0,"manufacturerSpecific":false,"direction":1,"disableDefaultResponse":true,"reservedBits":0},"transactionSequenceNumber":${sequence},"commandIdentifier":10},"payload":[{"attrId":0,"dataType":41,"attrData":${value}}],"command":{"ID":10,"name":"report","parameters":[{"name":"attrId","type":33},{"name":"dataType","type":32},{"name":"attrData","type":1000}]}}`,
      "zh:zstack:unpi:parser: --- parseNext []",
      event(device, value),
      published(device, value),
    ];
  },
  "Zigbee2MQTT's own lines, with failed pings": (device, value) =>
    device > 0
      ? [event(device, value), published(device, value)]
      : [
          `z2m: Failed to ping 'Plug' (attempt 1/1, ZCL command ${ieeeOf(device)}/1 genBasic.read(["zclVersion"], ${OPTIONS}) failed (Data request failed with error: 'No network route' (205)))`,
        ],
};

function written(linesOf: (typeof LOGS)[string], megabytes: number): string {
  const path = join(SCRATCH, "gateway.log");
  const file = openSync(path, "w");
  for (let count = 0, size = 0; size < megabytes * 1e6; count++) {
    const time = new Date(1_772_600_000_000 + count * 1000).toISOString().slice(0, 19).replace("T", " ");
    const lines = linesOf(count % DEVICES, 2000 + (count % 499), Math.floor(count / DEVICES) & 0xff);
    size += writeSync(file, lines.map((line) => `[${time}] debug: \t${line}\n`).join(""));
  }
  closeSync(file);
  return path;
}

console.log(describeMachine());
printHeading("`check` of a log", "Log", ...SIZES_MB.map((size) => `${size} MB`), "Growth");
for (const [label, linesOf] of Object.entries(LOGS)) {
  const [small, large] = SIZES_MB.map((size) =>
    run(zigscope("check", { name: label, path: written(linesOf, size), frames: 0, keys: [] }), "out"),
  );
  const growth = large.seconds / small.seconds;
  if (growth > MOST_GROWTH || large.megabytes > MOST_MEMORY_MB) process.exitCode = 1;
  printRow(label, costText(small), costText(large), `${growth.toFixed(1)}×`);
}
