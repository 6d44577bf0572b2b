import type { Capture } from "../../analysis/capture.ts";
import { parseKey } from "../../analysis/keys/spellings.ts";
import type { StoredAddress } from "../../captures/receiver.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";

/** What it takes to open frames: keys, and the IEEE addresses that nonces are made from. */
export interface KeyMaterial {
  keys: KeyEntry[];
  addresses: StoredAddress[];
}

export const merged = (parts: KeyMaterial[]): KeyMaterial => ({
  keys: parts.flatMap(({ keys }) => keys),
  addresses: parts.flatMap(({ addresses }) => addresses),
});

export function addKeyMaterial(capture: Capture, { keys, addresses }: KeyMaterial): void {
  for (const key of keys) capture.addKey(key);
  for (const { pan, short, ieee } of addresses) capture.knowledge.nodes.suggest(pan, short, ieee);
}

/** The values of `--key` and `--keys`. */
export async function loadGivenKeys(
  spellings: string[],
  paths: string[],
  warn: (message: string) => void,
): Promise<KeyMaterial> {
  const keys = spellings.flatMap((text, index) =>
    parseKey(text, spellings.length > 1 ? `--key number ${index + 1}` : "--key", warn),
  );
  const parts: KeyMaterial[] = [{ keys, addresses: [] }];
  for (const path of paths)
    parts.push(await (await import("./key-file.ts")).readKeyFile(path, { warn, mayReadNeighbours: true }));
  return merged(parts);
}
