// The open coordinator backup, which Zigbee2MQTT and zigpy write, ZHA's own, and Zigbee2MQTT's older dump of a Z-Stack's memory.

import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import type { StoredAddress } from "../../captures/receiver.ts";
import { FIRST_BROADCAST } from "../../dissectors/ids.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import { wordIn } from "../devices/values.ts";
import { channelFrom, type KeyMaterial, merged } from "./key-material.ts";

/** Follows a path into JSON of any shape. */
const at = (json: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], json);
const listAt = (json: unknown, key: string): unknown[] => [at(json, key) ?? []].flat();

function ieeeOf(value: unknown): string | undefined {
  const digits = typeof value === "string" ? value.replace(/^0x|:/gi, "").toLowerCase() : "";
  return /^[\da-f]{16}$/.test(digits) ? digits.replace(/..(?!$)/g, "$&:") : undefined;
}

function readOne(backup: unknown, name: string, warn: (message: string) => void): KeyMaterial {
  const network = at(backup, "network_info") ?? backup;
  const pan = wordIn(at(network, "pan_id"));
  const channel = channelFrom(at(network, "channel") ?? at(network, "advanced", "channel"), name);
  const keys: KeyEntry[] = [];
  const addresses: StoredAddress[] = [];
  const addKey = (value: unknown, kind: KeyEntry["kind"], what: string): void => {
    if (value === undefined || value === null) return;
    try {
      const readings = parseKey(Array.isArray(value) ? `[${value.join(",")}]` : String(value), `${name}, ${what}`);
      // Each reading costs time on frames that no key opens, and these files keep link keys in air order.
      keys.push(...readings.slice(0, kind === "network" ? 2 : 1).map((key) => ({ ...key, kind })));
    } catch (error) {
      warn((error as Error).message);
    }
  };
  const addAddress = (short: unknown, long: unknown): void => {
    const entry = { pan, short: wordIn(short), ieee: ieeeOf(long) };
    if (entry.short !== undefined && entry.short < FIRST_BROADCAST && entry.ieee !== undefined)
      addresses.push(entry as StoredAddress);
  };

  addKey(
    at(network, "network_key", "key") ?? at(network, "network_key") ?? at(network, "advanced", "network_key"),
    "network",
    "the network key",
  );
  addKey(at(network, "tc_link_key", "key"), "link", "the trust centre's link key");
  addAddress(0, coordinatorOf(backup) ?? at(backup, "node_info", "ieee"));
  for (const device of listAt(network, "devices")) {
    addAddress(at(device, "nwk_address"), at(device, "ieee_address"));
    addKey(at(device, "link_key", "key"), "link", `the link key of ${ieeeOf(at(device, "ieee_address"))}`);
  }
  for (const entry of listAt(network, "key_table"))
    addKey(at(entry, "key"), "link", `the link key of ${ieeeOf(at(entry, "partner_ieee"))}`);
  for (const [long, short] of Object.entries(Object(at(network, "nwk_addresses")))) addAddress(short, long);
  const stack = at(network, "stack_specific");
  const seeds = [
    seedOf("z-stack", at(stack, "zstack", "tclk_seed"), name),
    seedOf("ember", at(stack, "ezsp", "hashed_tclk"), name),
  ];
  return { keys: [...keys, ...seeds.flat()], addresses, channel };
}

/** Two stacks keep no link keys, but work each out from a seed and the device's address. */
function seedOf(stack: KeyEntry["seedOf"], hex: unknown, origin: string): KeyEntry[] {
  const bytes = bytesOfHex(String(hex));
  return bytes.length === 16 ? [{ bytes, kind: "link", source: "given", origin, tentative: true, seedOf: stack }] : [];
}

/** How the addresses of coordinators' radios begin: TI's, Ember's, dresden elektronik's, NXP's, and any made of 48 bits. */
const USUAL_ADDRESS = /^(?:00:12:4b|00:0d:6f|00:21:2e|00:15:8d|..:..:..:ff:fe)/;
const FIRST_EMBER_ADAPTER_VERSION = 13;

/** Zigbee2MQTT's `ember` adapter writes the address backwards, and a backup does not always say which adapter wrote it. */
function coordinatorOf(backup: unknown): string | undefined {
  const written = ieeeOf(at(backup, "coordinator_ieee"));
  if (written === undefined || USUAL_ADDRESS.test(written)) return written;
  const reversed = written.split(":").reverse().join(":");
  const isEmber =
    String(at(backup, "metadata", "source")).startsWith("zigbee-herdsman") &&
    Number(at(backup, "metadata", "internal", "ezspVersion")) >= FIRST_EMBER_ADAPTER_VERSION;
  return isEmber || USUAL_ADDRESS.test(reversed) ? reversed : written;
}

/** Until 2021 Zigbee2MQTT saved a Z-Stack's memory item by item. This gives it the form of the open backup. */
function fromMemoryItems(backup: unknown): unknown {
  const item = (name: string): number[] | undefined => {
    const value = at(backup, "data", `ZCD_NV_${name}`, "value");
    return Array.isArray(value) ? value : undefined;
  };
  const hex = (bytes: number[] | undefined): string | undefined =>
    bytes && Buffer.from(bytes.map(Number)).toString("hex");
  // The active key has its sequence number before it.
  const key = item("NWK_ACTIVE_KEY_INFO")?.slice(1, 17) ?? item("PRECFGKEY");
  if (key === undefined) return backup;
  return {
    network_key: key,
    pan_id: hex(item("PANID")?.reverse()),
    coordinator_ieee: hex(item("EXTADDR")?.reverse()),
    stack_specific: { zstack: { tclk_seed: hex(item("TCLK_SEED")) } },
  };
}

export function readBackup(text: string, name: string, warn: (message: string) => void): KeyMaterial {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^[ \t]*(\/\/|#).*$/gm, "").replace(/,(?=\s*[}\]])/g, ""));
  } catch {
    // The parser's own message would quote the file.
    throw new KeyError(`${name} begins as JSON, but is damaged or cut off`);
  }
  const entries = [json].flat();
  const material = merged(
    entries.map((entry, index) =>
      typeof entry === "string"
        ? { keys: parseKey(entry, `${name}, entry ${index + 1}`, warn), addresses: [] }
        : readOne(fromMemoryItems(entry), name, warn),
    ),
  );
  if (material.keys.every(({ seedOf }) => seedOf !== undefined))
    throw new KeyError(
      `${name} is JSON, but holds no network key. Give coordinator_backup.json, or a backup from ZHA's network settings.`,
    );
  return material;
}
