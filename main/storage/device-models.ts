import { type Capture, nameKey } from "../../analysis/store/capture.ts";
import { groupBy } from "../../analysis/store/group-by.ts";
import type { DeviceList } from "../../dissectors/knowledge/listed-device.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { isMadeUpIeee } from "../../dissectors/notation.ts";
import type { Storage, StoredFile, StoredFormat } from "./stored-file.ts";

/** The Basic cluster allows 32 characters, and some devices send more. */
const LONGEST_TEXT = 128;
/** Those heard longest ago make way. */
const MOST_REMEMBERED = 10_000;

interface Model {
  model?: string;
  manufacturer?: string;
}

/** Each is by IEEE address. One that is stated may also be by PAN id and short address, as names are. */
interface Models {
  stated: Record<string, Model>;
  heard: Record<string, Model>;
}

const isTable = (table: unknown): boolean =>
  table instanceof Object &&
  !Array.isArray(table) &&
  Object.values(table).every(
    (entry) => entry instanceof Object && Object.values(entry).every((text) => typeof text === "string"),
  );

const MODELS_FORMAT: StoredFormat<Models> = {
  name: "models.json",
  version: 1,
  initial: { stated: {}, heard: {} },
  isValid: (data): data is Models => isTable((data as Models | null)?.stated) && isTable((data as Models).heard),
};

function listsOf(table: Record<string, Model>, kind: DeviceList["kind"], origin: string): DeviceList[] {
  const entries = Object.entries(table).map(([key, { model, manufacturer }]) => {
    const [pan, address] = key.includes("/") ? key.split("/").map(Number) : [];
    return {
      pan,
      device: { ...(pan === undefined ? { ieee: key } : { address }), model, manufacturerName: manufacturer },
    };
  });
  return [...groupBy(entries, ({ pan }) => pan)].map(([pan, alike]) => ({
    origin,
    kind,
    pan,
    devices: alike.map(({ device }) => device),
  }));
}

/** The models that the user has stated, and those that the app has heard, which hold in every capture. */
export class DeviceModels {
  readonly #file: StoredFile<Models>;

  constructor(storage: Storage) {
    this.#file = storage.file(MODELS_FORMAT);
  }

  get lists(): DeviceList[] {
    const { stated, heard } = this.#file.read();
    return [...listsOf(stated, "stated", "you"), ...listsOf(heard, "remembered", "an earlier capture")];
  }

  applyTo({ knowledge: { deviceLists } }: Capture): void {
    deviceLists.removeAll("stated");
    for (const list of this.lists) deviceLists.add(list);
  }

  /** Two blanks forget what was stated. */
  state(capture: Capture, node: Node, model: string, manufacturer: string): void {
    if (Math.max(model.length, manufacturer.length) > LONGEST_TEXT)
      throw new Error(`A model or a manufacturer's name may have at most ${LONGEST_TEXT} characters.`);
    const entry = Object.entries({ model: model.trim(), manufacturer: manufacturer.trim() }).filter(([, text]) => text);
    this.#file.update(({ stated: { [nameKey(node)]: _old, ...others }, heard }) => ({
      stated: entry.length === 0 ? others : { ...others, [nameKey(node)]: Object.fromEntries(entry) },
      heard,
    }));
    this.applyTo(capture);
  }

  /** A made-up address is not remembered: another anonymised capture gives it to another device. */
  remember({ knowledge }: Capture): void {
    const nodes = [...knowledge.nodes.byPan().values()].flatMap((held) => [...held.keys()]);
    const models = nodes.flatMap(({ ieee, ieeeOrigin, heard }): [string, Model][] =>
      ieee === undefined || ieeeOrigin !== undefined || isMadeUpIeee(ieee) || heard.model === undefined
        ? []
        : [[ieee, { model: heard.model, manufacturer: heard.manufacturerName }]],
    );
    if (models.length === 0) return;
    const { stated, heard } = this.#file.read();
    const isNew = ([ieee, { model, manufacturer }]: [string, Model]): boolean =>
      heard[ieee]?.model !== model || (manufacturer !== undefined && heard[ieee].manufacturer !== manufacturer);
    const news = models.filter(isNew);
    if (news.length === 0) return;
    const all = Object.entries({ ...heard, ...Object.fromEntries(news) });
    this.#file.write({ stated, heard: JSON.parse(JSON.stringify(Object.fromEntries(all.slice(-MOST_REMEMBERED)))) });
  }
}
