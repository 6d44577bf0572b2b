import { bytesOfHex } from "../../dissectors/notation.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import type { Storage, StoredFile } from "../storage/stored-file.ts";

export interface RememberedKey {
  key: string;
  kind: KeyEntry["kind"];
  /** Such as `0x1a62`. Only a label: a network may change it. */
  pan: string | null;
}

function isValid(data: unknown): data is RememberedKey[] {
  const isKey = (entry: Partial<RememberedKey> | null): boolean =>
    /^[\da-f]{32}$/.test(String(entry?.key)) &&
    ["network", "link", "unknown"].includes(String(entry?.kind)) &&
    (entry?.pan === null || typeof entry?.pan === "string");
  return Array.isArray(data) && data.every(isKey);
}

/** The keys that the user asked the app to keep. They are tried on every capture, on the command line too. */
export class RememberedKeys {
  readonly #file: StoredFile<RememberedKey[]>;

  constructor(storage: Storage) {
    this.#file = storage.file({ name: "keys.json", version: 1, initial: [], isValid });
  }

  list(): RememberedKey[] {
    return this.#file.read();
  }

  entries(): KeyEntry[] {
    return this.list().map(({ key, kind, pan }) => ({
      bytes: bytesOfHex(key),
      kind,
      source: "remembered",
      origin: pan === null ? "remembered" : `remembered for PAN ${pan}`,
    }));
  }

  remember(entry: RememberedKey): void {
    this.#file.update((keys) => [...keys.filter(({ key }) => key !== entry.key), entry]);
  }

  forget(hex: string): void {
    this.#file.update((keys) => keys.filter(({ key }) => key !== hex));
  }
}
