import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { listKeys } from "../../../analysis/keys/key-list.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../../captures/samples/network.ts";
import { hexOf } from "../../../dissectors/notation.ts";
import { keyedHash } from "../../../dissectors/security/hash.ts";
import { looksLikeKeyFile, MAX_KEY_FILE_BYTES, readKeyFile } from "../../../main/keys/key-file.ts";
import { addKeyMaterial } from "../../../main/keys/key-material.ts";
import { scratchFolder } from "../../support/cli.ts";
import { captureOf } from "../../support/engine.ts";
import { SAMPLE } from "../../support/outside.ts";

const KEY = "0a1bc2d30405f6f718293a4b5c6d7e8f";
const LINK_KEY = "00112233445566778899aabbccddeeff";
const colons = (hex: string) => hex.replace(/..(?!$)/g, "$&:");
const NUMBERS = [...Buffer.from(KEY, "hex")];

const OPEN_BACKUP = {
  metadata: { format: "zigpy/open-coordinator-backup", version: 1 },
  coordinator_ieee: "00124b0001020304",
  pan_id: "1a62",
  network_key: { key: KEY, sequence_number: 0, frame_counter: 12 },
  devices: [
    { nwk_address: "7b65", ieee_address: "00158d0001a2b3c4", link_key: { key: LINK_KEY } },
    { nwk_address: null, ieee_address: "00158d0001a2b3c5" },
  ],
};
const ZHA_BACKUP = {
  network_info: {
    pan_id: "1A62",
    network_key: { key: colons(KEY), seq: 0 },
    key_table: [{ key: colons(LINK_KEY), partner_ieee: "00:15:8d:00:01:a2:b3:c4" }],
    nwk_addresses: { "00:15:8d:00:01:a2:b3:c4": "7B65" },
  },
  node_info: { nwk: "0000", ieee: "00:12:4b:00:01:02:03:04" },
};

const FORMS = {
  "configuration.yaml": `# Küche\nmqtt:\n  password: '!secret password'\nadvanced:\n  pan_id: 6754\n  network_key:\n${NUMBERS.map((number) => `    - ${number}\n`).join("")}`,
  "flow.yaml": `advanced:\n  network_key: [${NUMBERS.map((number) => `0x${number.toString(16)}`).join(", ")}] # ours\n`,
  "secret.yaml": `password: hunter2\nnetwork_key: [${NUMBERS}]\n`,
  "coordinator_backup.json": JSON.stringify(OPEN_BACKUP, null, 2),
  "ZHA backup.json": JSON.stringify(ZHA_BACKUP, null, 2),
  zigbee_pc_keys: `# Written by Wireshark\n"${colons(KEY)}","Normal","home"\n`,
  "list.txt": `# Mine\n\n${KEY}  # the house\n`,
  "labelled.txt": `Network key: ${colons(KEY)}\n`,
  "Russian.yaml": `# ${"Не меняйте ключ сети. ".repeat(20)}\nadvanced:\n  network_key: [${NUMBERS}]\n`,
  "Chinese.txt": `家庭网络：${KEY}\n`,
  "spaced label.txt": `Cafe 2 ${colons(KEY).replaceAll(":", " ")}\n`,
  "table.csv": `name;key;pan\n"Home, upstairs";${KEY};0x1a62\n`,
  "key first.csv": `key,pan\n${KEY},0x1a62\n`,
  "ZHA.yaml": `recorder: !include recorder.yaml\nzha:\n  zigpy_config:\n    network:\n      key: [${NUMBERS}]\n`,
  "old Z-Stack.json": JSON.stringify({
    adapterType: "zStack",
    data: { ZCD_NV_NWK_ACTIVE_KEY_INFO: { value: [0, ...NUMBERS] } },
  }),
  "array.txt": `{\n${NUMBERS.join(",\n")}\n}\n`,
};
const SAVED = {
  plainly: (text) => text,
  "with a BOM and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "as UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "as big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "from a forum post": (text) => `\`\`\`yaml\n${text}\n\`\`\`\n`,
  "as Latin-1": (text) => Buffer.from(text.replace(/[^\0-\xff]/g, "é"), "latin1"),
};

function saved(files: Record<string, string | Buffer>) {
  const folder = join(scratchFolder(), "mes clés");
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

async function read(path: string, mayReadNeighbours = true) {
  const warnings: string[] = [];
  const { keys, addresses } = await readKeyFile(path, { warn: (warning) => warnings.push(warning), mayReadNeighbours });
  const sure = keys.filter(({ tentative }) => !tentative);
  return {
    keys: sure.map(({ bytes }) => hexOf(bytes)),
    origins: sure.map(({ origin }) => origin),
    addresses,
    warnings,
  };
}

describe.each(Object.entries(FORMS))("%s", (name, text) => {
  it.each(Object.entries(SAVED))("gives the key when saved %s", async (_, encode) => {
    const { keys, warnings } = await read(saved({ [name]: encode(text) }));
    expect(keys[0]).toBe(KEY);
    expect(warnings).toEqual([]);
  });
});

it.each([OPEN_BACKUP, ZHA_BACKUP])("takes a backup's link keys and address table", async (backup) => {
  expect(await read(saved({ backup: JSON.stringify(backup) }))).toMatchObject({
    keys: [KEY, LINK_KEY],
    origins: ["backup, the network key", "backup, the link key of 00:15:8d:00:01:a2:b3:c4"],
    addresses: [
      { pan: 0x1a62, short: 0x0000, ieee: "00:12:4b:00:01:02:03:04" },
      { pan: 0x1a62, short: 0x7b65, ieee: "00:15:8d:00:01:a2:b3:c4" },
    ],
  });
});

it.each(["'!secret house'", "!secret house", '"!secret.yaml house"'])(
  "follows %s to the file beside it",
  async (pointer) => {
    const path = saved({
      "configuration.yaml": `advanced:\n  network_key: ${pointer}\n`,
      "secret.yaml": `house: [${NUMBERS}]\n`,
    });
    expect(await read(path)).toMatchObject({ keys: [KEY], origins: ["secret.yaml"] });
    await expect(read(path, false)).rejects.toThrow('keeps its key in secret.yaml, as "house". Give that file');
  },
);

it("says so when it falls back on Zigbee2MQTT's default key", async () => {
  const { origins } = await read(saved({ "configuration.yaml": "mqtt:\n  base_topic: home\n" }));
  expect(origins).toEqual(["Zigbee2MQTT's default, as configuration.yaml names no key"]);
});

it("keeps the good lines of a list, and names the bad one", async () => {
  const { keys, origins, warnings } = await read(
    saved({ keys: `${KEY} house\n${KEY.slice(2)}\n${LINK_KEY} # was ${KEY}\n` }),
  );
  expect(keys).toEqual([KEY, LINK_KEY]);
  expect(origins).toEqual(["keys, line 1 (house)", "keys, line 3"]);
  expect(warnings).toEqual([expect.stringContaining("keys, line 2 is not a key: it has 15 bytes")]);
});

it.each([
  ["advanced:\n  network_key: GENERATE\n", "asks Zigbee2MQTT to make one"],
  ["advanced:\n  network_key: '!secret key'\n", "no such file can be read beside it"],
  [`advanced:\n  network_key: [${NUMBERS}\n  a: b\n`, "is not valid YAML at line"],
  [`{"network_key": {"key": "${KEY}"`, "damaged or cut off"],
  ['{"name": "zigscope"}', "holds no network key"],
  ["", "it is empty"],
  [Buffer.from([0xd4, 0xc3, 0xb2, 0xa1, 2, 0, 4, 0, 0, 0, 0, 0]), "it is not text"],
  [Buffer.alloc(MAX_KEY_FILE_BYTES + 1, "#"), "larger than the limit of 4 MiB"],
])("names what is wrong with a file, never quoting a key (%#)", async (content, reason) => {
  const error = await read(saved({ file: content })).catch((thrown) => thrown);
  expect(error.message).toContain(reason);
  expect(error.message).not.toMatch(/0a1bc2|194,211/);
});

it("tells a dropped key file from a capture or a log", async () => {
  for (const [name, text] of Object.entries(FORMS))
    expect(await looksLikeKeyFile(saved({ [name]: text })), name).toBe(true);
  expect(await looksLikeKeyFile(SAMPLE)).toBe(false);
  const daintree = "#Format=4\r\n# SNA\r\n1 1233783799.326400 10 030809ffffffff07ffff 42 1 -69 25 2 0 1 32767\r\n";
  expect(await looksLikeKeyFile(saved({ "a.dcf": daintree }))).toBe(false);
  expect(await looksLikeKeyFile(saved({ "a.log": "[2024-05-01 10:00:00] info: z2m: Starting Zigbee2MQTT\n" }))).toBe(
    false,
  );
});

it.each([
  [
    "ember",
    { source: "zigbee-herdsman@4.0.0", internal: { ezspVersion: 13 } },
    "0403020100563412",
    "12:34:56:00:01:02:03:04",
  ],
  ["an adapter that is not named", {}, "040302feff563412", "12:34:56:ff:fe:02:03:04"],
  [
    "ezsp",
    { source: "zigbee-herdsman@0.40.0", internal: { ezspVersion: 13 } },
    "123456fffe020304",
    "12:34:56:ff:fe:02:03:04",
  ],
])("has the coordinator's address the right way round in a backup by %s", async (_, metadata, written, ieee) => {
  const { addresses } = await read(
    saved({ backup: JSON.stringify({ ...OPEN_BACKUP, metadata, coordinator_ieee: written }) }),
  );
  expect(addresses[0]).toMatchObject({ short: 0, ieee });
});

it.each([
  // The seed from its sixth byte on, XOR the address in the order of the air, twice over.
  ["zstack", "tclk_seed", "91d5d5899927aecc195d5d0111af2644"],
  ["ezsp", "hashed_tclk", hexOf(keyedHash(Buffer.from(LINK_KEY, "hex"), Buffer.from("c4b3a201008d1500", "hex")))],
])("derives from %s's seed the link key of a device that the backup does not list", async (stack, member, linkKey) => {
  const net = new SyntheticNetwork();
  const lock = net.router({ ieee: "00:15:8d:00:01:a2:b3:c4", linkKey });
  net.zcl(lock, net.coordinator, 6, "18 01 0a 00 00 10 01", { apsSecurity: "link" });
  const backup = {
    network_key: { key: SYNTHETIC_KEY },
    stack_specific: { [stack]: { [member]: LINK_KEY } },
    devices: [],
  };
  const capture = captureOf(net.frames);
  addKeyMaterial(
    capture,
    await readKeyFile(saved({ backup: JSON.stringify(backup) }), { warn() {}, mayReadNeighbours: false }),
  );
  capture.settle();
  expect(capture.undecrypted.length).toBe(0);
  expect(listKeys(capture, false).map(({ origin }) => origin)).toContain("backup, derived for 00:15:8d:00:01:a2:b3:c4");
});
