// The open coordinator backup, which Zigbee2MQTT and zigpy write, and ZHA's own.

import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import type { StoredAddress } from "../../captures/receiver.ts";
import { FIRST_BROADCAST } from "../../dissectors/ids.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { keyedHash } from "../../dissectors/security/hash.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import { channelFrom, type KeyMaterial, merged } from "./key-material.ts";

/** Follows a path into JSON of any shape. */
const at = (json: unknown, ...path: string[]): unknown =>
  path.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], json);
const listAt = (json: unknown, key: string): unknown[] => [at(json, key) ?? []].flat();

function shortOf(value: unknown): number | undefined {
  const number = typeof value === "string" && /^(0x)?[\da-f]{1,4}$/i.test(value) ? Number.parseInt(value, 16) : value;
  return typeof number === "number" && (number & 0xffff) === number ? number : undefined;
}

function ieeeOf(value: unknown): string | undefined {
  const digits = typeof value === "string" ? value.replace(/^0x|:/gi, "").toLowerCase() : "";
  return /^[\da-f]{16}$/.test(digits) ? digits.replace(/..(?!$)/g, "$&:") : undefined;
}

function readOne(backup: unknown, name: string, warn: (message: string) => void): KeyMaterial {
  const network = at(backup, "network_info") ?? backup;
  const pan = shortOf(at(network, "pan_id"));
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
    const entry = { pan, short: shortOf(short), ieee: ieeeOf(long) };
    if (entry.short !== undefined && entry.short < FIRST_BROADCAST && entry.ieee !== undefined)
      addresses.push(entry as StoredAddress);
  };

  addKey(
    at(network, "network_key", "key") ?? at(network, "network_key") ?? at(network, "advanced", "network_key"),
    "network",
    "the network key",
  );
  addKey(at(network, "tc_link_key", "key"), "link", "the trust centre's link key");
  addAddress(0, at(backup, "coordinator_ieee") ?? at(backup, "node_info", "ieee"));
  for (const device of listAt(network, "devices")) {
    addAddress(at(device, "nwk_address"), at(device, "ieee_address"));
    addKey(at(device, "link_key", "key"), "link", `the link key of ${ieeeOf(at(device, "ieee_address"))}`);
  }
  for (const entry of listAt(network, "key_table"))
    addKey(at(entry, "key"), "link", `the link key of ${ieeeOf(at(entry, "partner_ieee"))}`);
  for (const [long, short] of Object.entries(Object(at(network, "nwk_addresses")))) addAddress(short, long);
  return { keys: [...keys, ...derivedLinkKeys(at(network, "stack_specific"), addresses, name)], addresses, channel };
}

/** Two stacks keep no link keys, but work each out from a seed and the device's address. The MIC says if we did right. */
function derivedLinkKeys(stack: unknown, addresses: StoredAddress[], name: string): KeyEntry[] {
  const seedAt = (...path: string[]): Uint8Array[] =>
    [bytesOfHex(String(at(stack, ...path)))].filter((seed) => seed.length === 16);
  return addresses.flatMap(({ ieee }) => {
    const address = bytesOfHex(ieee).reverse();
    const derived = [
      ...seedAt("zstack", "tclk_seed").map((seed) => seed.map((byte, index) => byte ^ address[index % 8])),
      ...seedAt("ezsp", "hashed_tclk").map((seed) => keyedHash(seed, address)),
    ];
    return derived.map(
      (bytes): KeyEntry => ({
        bytes,
        kind: "link",
        source: "given",
        origin: `${name}, derived for ${ieee}`,
        tentative: true,
      }),
    );
  });
}

export function readBackup(text: string, name: string, warn: (message: string) => void): KeyMaterial {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\s*(\/\/|#).*$/gm, "").replace(/,(?=\s*[}\]])/g, ""));
  } catch {
    // The parser's own message would quote the file.
    throw new KeyError(`${name} begins as JSON, but is damaged or cut off`);
  }
  const entries = [json].flat();
  const material = merged(
    entries.map((entry, index) =>
      typeof entry === "string"
        ? { keys: parseKey(entry, `${name}, entry ${index + 1}`, warn), addresses: [] }
        : readOne(entry, name, warn),
    ),
  );
  if (material.keys.length === 0)
    throw new KeyError(
      `${name} is JSON, but holds no network key. Give coordinator_backup.json, or a backup from ZHA's network settings.`,
    );
  return material;
}
