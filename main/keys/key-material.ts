import { existsSync } from "node:fs";
import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import type { Capture } from "../../analysis/store/capture.ts";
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

/** The two options are a letter apart. A key in the place of a path must not be repeated in "cannot read …". */
function refuseMixUp(spellings: string[], paths: string[]): void {
  const file = spellings.find((text) => /\.(ya?ml|json|txt)$|zigbee_pc_keys$/i.test(text) && existsSync(text));
  if (file !== undefined) throw new KeyError(`${file} is a file: give it with --keys, not --key`);
  if (paths.some((path) => /^[\s\da-fx:,[\]{}-]{31,}$/i.test(path) && !existsSync(path)))
    throw new KeyError("--keys takes a file: give a key itself with --key");
}

/** The values of `--key` and `--keys`. */
export async function loadGivenKeys(
  spellings: string[],
  paths: string[],
  warn: (message: string) => void,
): Promise<KeyMaterial> {
  refuseMixUp(spellings, paths);
  const keys = spellings.flatMap((text, index) =>
    parseKey(text, spellings.length > 1 ? `--key number ${index + 1}` : "--key", warn),
  );
  const parts: KeyMaterial[] = [{ keys, addresses: [] }];
  for (const path of paths)
    parts.push(await (await import("./key-file.ts")).readKeyFile(path, { warn, mayReadNeighbours: true }));
  return merged(parts);
}
