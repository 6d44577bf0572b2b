// A home that was paired before the capture began, and what its gateway's files would say of it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytes, integer } from "../../captures/samples/bytes.ts";
import { Hub } from "../../captures/samples/hub.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "./cli.ts";

export const HUB = "00:12:4b:00:00:00:00:01";
export const PLUG = "00:0b:57:ff:fe:00:00:02";
export const VALVE = "a4:c1:38:00:00:00:00:03";

/**
 * Each minute a Tuya thermostat sends datapoint 24, from 179 up, and a plug reports 1234 of active power. Whoever is
 * `unheard` is reached through the plug, so that no frame shows its IEEE address.
 */
export function valveHome(minutes = 4, { unheard = false } = {}) {
  const net = new SyntheticNetwork({ coordinator: { ieee: HUB } });
  const hub = new Hub(net);
  const { coordinator } = net;
  const plug = net.router({ address: 0x1a2b, ieee: PLUG });
  const valve = net.router({ address: 0x4c71, ieee: VALVE, parent: unheard ? plug : undefined, heard: !unheard });
  const pass = (seconds: number) => {
    for (let left = seconds; left > 0; left -= 15)
      for (const router of [coordinator, plug]) net.wait(7.5) && hub.linkStatus(router);
  };
  const report = () =>
    net.zcl(plug, coordinator, 0x0b04, bytes("18", plug.next("zcl"), "0a 0b05 29", integer(1234, 2)));
  for (let minute = 0; minute < minutes; minute++) {
    net.zcl(valve, coordinator, 0xef00, bytes("19", valve.next("zcl"), "02 0001 18 02 0004 000000", 179 + minute));
    report();
    pass(60);
  }
  const saved = () => [fileWith("home.pcapng", net.pcapng()), "--key", SYNTHETIC_KEY];
  return { net, hub, coordinator, plug, valve, pass, report, saved };
}

export function fileWith(name: string, content: string | Uint8Array, folder = scratchFolder()): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const DATABASE = `{"id":1,"type":"Coordinator","ieeeAddr":"0x00124b0000000001","nwkAddr":0,"manufId":0,"epList":[],"endpoints":{},"meta":{}}
{"id":2,"type":"Group","groupID":901,"members":[],"meta":{}}
{"id":3,"type":"Router","ieeeAddr":"0x000b57fffe000002","nwkAddr":6699,"manufId":4476,"manufName":"Tervo","powerSource":"Mains (single phase)","modelId":"Plug 2\\u0000\\u0000","epList":[1],"endpoints":{"1":{"profId":260,"epId":1,"devId":81,"inClusterList":[0,6,2820],"outClusterList":[25],"clusters":{"haElectricalMeasurement":{"attributes":{"acPowerMultiplier":1,"acPowerDivisor":10}}},"binds":[{"cluster":2820,"type":"endpoint","deviceIeeeAddress":"0x00124b0000000001","endpointID":1},{"cluster":6,"type":"group","groupID":901}],"configuredReportings":[{"cluster":2820,"attrId":1291,"minRepIntval":5,"maxRepIntval":60,"repChange":20}],"meta":{}}},"swBuildId":"2.3.1","meta":{}}
{"id":4,"type":"Router","ieeeAddr":"0xa4c1380000000003","nwkAddr":19569,"manufId":4417,"manufName":"_TZE200_aoclfnxz","modelId":"TS0601","epList":[],"endpoints":{},"meta":{}}
`;

export const FRIENDLY_NAMES = `devices:
  '0x000b57fffe000002':
    friendly_name: Kettle <b>plug</b>
  0xa4c1380000000003:
    friendly_name: Hall thermostat
  '0x00124b0000000001':
    friendly_name: '0x00124b0000000001'
`;

export const DEVICES_MESSAGE = JSON.stringify([
  {
    ieee_address: "0x000b57fffe000002",
    type: "Router",
    network_address: 6699,
    friendly_name: "Kettle",
    manufacturer: "Tervo",
    model_id: "Plug 2",
    power_source: "Mains (single phase)",
    endpoints: {
      1: {
        bindings: [
          {
            cluster: "haElectricalMeasurement",
            target: { type: "endpoint", ieee_address: "0x00124b0000000001", endpoint: 1 },
          },
        ],
        configured_reportings: [
          {
            cluster: "haElectricalMeasurement",
            attribute: "activePower",
            minimum_report_interval: 5,
            maximum_report_interval: 60,
            reportable_change: 20,
          },
        ],
        clusters: { input: ["genBasic", "genOnOff", "64636"], output: ["genOta"] },
      },
    },
  },
]);

export const ZHA_DEVICE = JSON.stringify({
  data: {
    ieee: "**REDACTED**",
    nwk: "0x4C71",
    manufacturer: "_TZE200_aoclfnxz",
    model: "TS0601",
    power_source: "Mains",
    endpoints: {
      1: { profile_id: 260, device_type: { id: 81 }, in_clusters: [{ cluster_id: "0xef00" }], out_clusters: [] },
    },
  },
});

export const ZHA_NETWORK = JSON.stringify({
  data: {
    application_state: {
      network_info: { pan_id: 6754, network_key: "**REDACTED**", nwk_addresses: { [VALVE]: 19569 } },
    },
  },
});

export const CSV = `IEEE address;Name;Manufacturer;Model\n${VALVE};"Hall; the ""old"" one";_TZE200_aoclfnxz;TS0601\n`;
