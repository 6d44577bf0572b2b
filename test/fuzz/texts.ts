import assert from "node:assert/strict";
import { Analysis } from "../../analysis/analysis.ts";
import { Topology } from "../../analysis/devices/topology.ts";
import { FieldCatalogue } from "../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../analysis/filter/filter.ts";
import { FilterError } from "../../analysis/filter/filter-error.ts";
import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import { profileDevice } from "../../analysis/results/device-profile.ts";
import { Capture } from "../../analysis/store/capture.ts";
import { deviceListWarnings } from "../../analysis/store/device-list-warnings.ts";
import { DefinitionError } from "../../analysis/user-dissectors/definition-error.ts";
import { readDissector } from "../../analysis/user-dissectors/read-dissector.ts";
import { blankFrame } from "../../captures/frame.ts";
import { syntheticHome } from "../../captures/samples/home.ts";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { PastedBytesError, parsePastedBytes } from "../../dissectors/pasted-bytes.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { readDeviceFile } from "../../main/devices/device-file.ts";
import { DeviceFileError } from "../../main/devices/values.ts";
import { parseKeyText } from "../../main/keys/key-file.ts";
import { hex } from "../support/capture-files.ts";
import {
  CSV,
  DATABASE,
  DEVICES_MESSAGE,
  FRIENDLY_NAMES,
  valveHome,
  ZHA_DEVICE,
  ZHA_NETWORK,
} from "../support/device-files.ts";
import { captureOf } from "../support/engine.ts";
import type { Target } from "./campaign.ts";

/** What people type or paste is either taken, or refused with the parser's own kind of error. */
function typed(name: string, refusal, seeds: string[], words: string[], parse: (text: string) => unknown): Target {
  return {
    name,
    words,
    seeds: () => seeds.map((seed) => Buffer.from(seed)),
    async run(input) {
      try {
        return String(await parse(input.toString()));
      } catch (error) {
        if (!(error instanceof refusal)) throw error;
        return error.message.replace(/'[^']*'|\n.*/gs, "").slice(0, 60);
      }
    },
  };
}

const KEY = "01030507090b0d0f00020406080a0c0d";
const DECIMAL_KEY = `[${[...hex(KEY)].join(", ")}]`;
const INSTALL_CODE = "83FED3407A939723A5C639B26916D505C3B5";
const allSixteenBytes = (keys) => keys.map(({ bytes }) => assert.equal(bytes.length, 16)).length;

const KEYS = [
  KEY,
  KEY.replace(/..(?!$)/g, "$&:"),
  DECIMAL_KEY,
  `uint8_t key[16] = { ${KEY.replace(/../g, "0x$&, ")}};`,
  "ZigBeeAlliance09",
  INSTALL_CODE,
  `Z:00158D0001A2B3C4$I:${INSTALL_CODE}`,
  `HUE:Z:${INSTALL_CODE} M:00158D0001A2B3C4`,
  `|00158D0001A2B3C4|${INSTALL_CODE}|`,
];

const DEVICE = { nwk_address: "1a2b", ieee_address: "00158d0001a2b3c4", link_key: { key: KEY } };
const KEY_FILES = [
  `# Zigbee2MQTT\nadvanced:\n  pan_id: 6754\n  network_key: ${DECIMAL_KEY}\n`,
  `advanced:\n  network_key:\n${[...hex(KEY)].map((byte) => `    - ${byte}\n`).join("")}`,
  "mqtt: &a {server: x}\nadvanced:\n  <<: *a\n  network_key: '!secret network_key'\n",
  JSON.stringify({
    pan_id: "1a62",
    network_key: { key: KEY },
    stack_specific: { zstack: { tclk_seed: KEY }, ezsp: { hashed_tclk: KEY } },
    devices: [DEVICE],
  }),
  JSON.stringify({
    network_info: {
      pan_id: "1A62",
      network_key: { key: KEYS[1] },
      tc_link_key: { key: KEYS[1] },
      key_table: [{ key: KEYS[1], partner_ieee: "00:15:8d:00:01:a2:b3:c4" }],
      nwk_addresses: { "00:15:8d:00:01:a2:b3:c4": "1A2B" },
    },
  }),
  `# Wireshark\n"${KEYS[1]}","Normal","home"\n"${KEY}","Reverse",""\n`,
  KEYS.join(" # a comment\r\n"),
];

async function keyFile(text: string): Promise<string> {
  const { keys, addresses } = await parseKeyText(text, "keys", () => {});
  for (const { short, ieee } of addresses) assert(short >= 0 && short <= 0xffff && /^(\w\w:){7}\w\w$/.test(ieee));
  return `${"key".repeat(Math.min(9, allSixteenBytes(keys)))} ${addresses.length > 0}`;
}

const FILTERS = [
  'transaction.outcome == "unanswered"',
  "zbee_nwk.src == 0x0000 && !(wpan.frame_type in {0, 2..3}) || frame.len > 40",
  'zcl.basic.model_identifier matches "^lumi\\\\..*" or zcl.command contains "Read"',
  "zcl.temperature_measurement.measured_value * 2 >= -1.5e1 xor wpan.fcf & 0x20",
  "wpan.src64[0:3] == 00:15:8d and len(zbee_aps.cmd.key) === 16",
  'lower(zcl.command) != "toggle" and all zbee_nwk.addr ne 0 and count(zbee_nwk.addr) > 1',
  'frame.time > "2025-01-01 00:00:00" and frame[1-2] == 88:01',
];
const FILTER_WORDS =
  'not and or in matches contains any all { } .. [ ] ( ) == < ~ % / - r" \\x zbee_zcl frame max abs'.split(" ");
const catalogue = new FieldCatalogue(new Definitions());
const sample = captureOf(syntheticHome().frames.slice(0, 120));
const analysis = new Analysis(sample).finish();

function filter(text: string): string {
  const { matches } = compileFilter(text, catalogue);
  return [...new Set(Array.from({ length: sample.count }, (_, index) => matches(sample, index + 1, analysis)))].join();
}

const DISSECTOR = `import { defineCluster, status } from "zigscope";
const level = { type: "uint8", unit: "%", scale: 0.5, values: { 255: "Previous" } } as const;
export default defineCluster({
  id: 0xfc42, name: "Valve",
  attributes: { 0x0000: { name: "Flow", type: "uint16", bits: { 0: "Open", "1-2": { name: "Mode" } } } },
  toServer: { 0x00: { name: "Set", response: 0, summary: "{level}[ for {steps}]", fields: {
    status, level: { ...level }, flags: "map8", name: { type: "text", length: { field: "flags", mask: 3 } },
    steps: { type: "record", count: "uint8", when: { field: "flags", not: 0 }, fields: { id: "attribId", kind: "dataType", value: "any" } },
    rest: { type: "bytes", optional: true } } } },
  toClient: { 0x00: { name: "Done" } },
});`;

/** A definition that passes the checks must also be safe to decode with. */
function dissector(text: string): string {
  const capture = new Capture(new Definitions(readDissector(text, "valve.ts").map(({ definition }) => definition)));
  new FieldCatalogue(capture.definitions).find("zcl.valve.flow");
  return ["01 01 00 00 10 01 41 02 0000 21 0100 0000 20 05 ff", "18 01 0a 0000 21 0500"]
    .map((zcl) => {
      const buffer = hex(`4188 01 621a 0000 2b1a 0800 0000 2b1a 1e 01 00 01 42fc 0401 01 01 ${zcl}`);
      capture.append({ ...blankFrame(), time: 1, buffer, end: buffer.length });
      capture.tree(capture.count);
      return summarise(capture.packet(capture.count));
    })
    .join();
}

const DEVICE_FILES = [DATABASE, DEVICES_MESSAGE, FRIENDLY_NAMES, ZHA_DEVICE, ZHA_NETWORK, CSV];

/** Whatever is read is also put to use. */
async function deviceFile(text: string): Promise<string> {
  const file = await readDeviceFile(Buffer.from(text), "devices", { warn() {} });
  if (file === undefined) return "another kind of file";
  const capture = captureOf(valveHome(1).net.frames, [SYNTHETIC_KEY]);
  capture.knowledge.deviceLists.add(file.list);
  capture.settle();
  const analysis = new Analysis(capture).finish();
  const topology = new Topology(analysis);
  for (const device of topology.devices) profileDevice(analysis, topology, device);
  return `${file.format} ${file.list.devices.length} ${deviceListWarnings(capture).length}`;
}

export const TEXT_TARGETS: Target[] = [
  typed("keys", KeyError, KEYS, ["0x", "$I:", "|"], (text) => allSixteenBytes(parseKey(text, "the fuzzer"))),
  typed(
    "pasted-bytes",
    PastedBytesError,
    ["18 fe 0a", "b'\\x18\\n R'", "[24, 254, 10]", "<Buffer 18 fe>"],
    ["0x", "b'"],
    (text) => parsePastedBytes(text).length,
  ),
  typed("key-files", KeyError, KEY_FILES, ["GENERATE", "null", "[]", "{}", "*a", "!!binary"], keyFile),
  typed("device-files", DeviceFileError, DEVICE_FILES, ["null", "[]", "{}", "-1", "1e9", "__proto__"], deviceFile),
  typed("filters", FilterError, FILTERS, FILTER_WORDS, filter),
  typed(
    "dissectors",
    DefinitionError,
    [DISSECTOR],
    ["codec", "entries", "...", "=>", "`", '"rest"', '"struct"', "-"],
    dissector,
  ),
];
