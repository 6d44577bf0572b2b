import { type Capture, nameKey } from "../../analysis/store/capture.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Storage, StoredFile, StoredFormat } from "./stored-file.ts";

export const LONGEST_NAME = 64;

/** By IEEE address, or by PAN id and short address where that is all that is known. */
const NAMES_FORMAT: StoredFormat<Record<string, string>> = {
  name: "names.json",
  version: 1,
  initial: {},
  isValid: (data): data is Record<string, string> =>
    data instanceof Object && !Array.isArray(data) && Object.values(data).every((name) => typeof name === "string"),
};

/** The names that the user has given to devices, which hold in every capture. */
export class DeviceNames {
  readonly #file: StoredFile<Record<string, string>>;

  constructor(storage: Storage) {
    this.#file = storage.file(NAMES_FORMAT);
  }

  get all(): Map<string, string> {
    return new Map(Object.entries(this.#file.read()));
  }

  applyTo(capture: Capture): void {
    capture.deviceNames.clear();
    for (const [key, name] of this.all) capture.deviceNames.set(key, name);
  }

  /** Takes a node or an IEEE address. A blank name forgets the device's. False when it could not be saved, which the storage has reported. */
  rename(capture: Capture, device: Node | string, text: string): boolean {
    const key = typeof device === "string" ? device : nameKey(device);
    const name = text.replace(/\s+/g, " ").trim();
    if (name.length > LONGEST_NAME) throw new Error(`A name may have at most ${LONGEST_NAME} characters.`);
    const isSaved = this.#file.update(({ [key]: _old, ...others }) =>
      name === "" ? others : { ...others, [key]: name },
    );
    this.applyTo(capture);
    return isSaved;
  }
}
