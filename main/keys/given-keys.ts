import { existsSync } from "node:fs";
import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import type { KeyMaterial } from "./key-material.ts";
import { merged } from "./key-material.ts";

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
    parts.push(
      await (await import("../devices/given-files.ts")).readKeysOrDevices(path, { warn, mayReadNeighbours: true }),
    );
  return merged(parts);
}
