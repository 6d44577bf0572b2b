// zigbee-herdsman-converters, as far as the build uses it, and a stand-in device to run its converters on.
import { createRequire } from "node:module";

export interface Fingerprint {
  modelID?: string;
  manufacturerName?: string;
  priority?: number;
}

export interface Expose {
  type: string;
  property?: string;
  unit?: string;
  values?: unknown[];
  features?: Expose[];
}

export interface Converter {
  cluster: string | number;
  type: string | string[];
  convert(...args: unknown[]): unknown;
}

export interface Titles {
  vendor: string;
  model: string;
  description: string;
}

type Hook = (...args: unknown[]) => unknown;

/** A product, or a family of them, as the package lists it. */
export interface Listing extends Titles {
  zigbeeModel?: string[];
  fingerprint?: Fingerprint[];
  whiteLabel?: (Partial<Titles> & { fingerprint?: Fingerprint[] })[];
  extend?: { configure?: (Hook | undefined)[] }[];
}

/** A listing with its extensions worked in. */
export interface Definition extends Listing {
  fromZigbee: Converter[];
  exposes: Expose[] | ((device: unknown, options: object) => Expose[]);
  meta?: { tuyaDatapoints?: [number, string | null, unknown][] };
}

export interface HerdsmanCommand {
  ID: number;
  parameters: { name: string; type: number; conditions?: unknown[] }[];
}

export interface HerdsmanCluster {
  ID: number;
  manufacturerCode?: number;
  attributes: Record<string, { ID: number; type: number; manufacturerCode?: number }>;
  commands?: Record<string, HerdsmanCommand>;
  commandsResponse?: Record<string, HerdsmanCommand>;
}

const require = createRequire(import.meta.url);
const converters = require("zigbee-herdsman-converters");
const ignore = (): void => {};
converters.setLogger({ debug: ignore, info: ignore, warning: ignore, error: ignore });

export const LISTINGS: Listing[] = require("zigbee-herdsman-converters/devices/index").default;
export const STANDARD_CLUSTERS: Record<string, HerdsmanCluster> = require("zigbee-herdsman").Zcl.Clusters;
/** The converter that only looks a datapoint up in the product's table. */
export const TABLE_CONVERTER: Converter = require("zigbee-herdsman-converters/lib/tuya").fz.datapoints;

/** Converters await one another, but nothing outside. */
const settled = (): Promise<void> => new Promise(setImmediate);

/** A device that the converters can be given. It answers no request. */
export class StandIn {
  readonly definition: Definition;
  readonly customClusters: Record<string, HerdsmanCluster> = {};
  /** Set once the converters have asked which product of the family it is. */
  wasAskedItsName = false;
  readonly #device: Record<string, unknown>;
  readonly #endpoint: object;
  #exposes: Map<string, Expose> | undefined;
  #messages = 0;

  constructor(listing: Listing, definition: Definition, { modelID, manufacturerName }: Fingerprint) {
    this.definition = definition;
    const unanswered = (): Promise<never> => new Promise(ignore);
    const asked = (name: string | undefined): string | undefined => {
      this.wasAskedItsName = true;
      return name;
    };
    this.#endpoint = {
      // They tell an endpoint from a device or a group by the name of its class.
      constructor: { name: "Endpoint" },
      ID: 1,
      getDevice: () => this.#device,
      getClusterAttributeValue: ignore,
      saveClusterAttributeKeyValue: ignore,
      supportsInputCluster: () => true,
      supportsOutputCluster: () => false,
      command: unanswered,
      read: unanswered,
      write: unanswered,
    };
    this.#device = {
      get modelID(): string | undefined {
        return asked(modelID);
      },
      get manufacturerName(): string | undefined {
        return asked(manufacturerName);
      },
      constructor: { name: "Device" },
      ieeeAddr: "0x0",
      meta: {},
      endpoints: [this.#endpoint],
      customClusters: this.customClusters,
      getEndpoint: () => this.#endpoint,
      save: ignore,
      addCustomCluster: (name: string, cluster: HerdsmanCluster): void => {
        const earlier = this.customClusters[name];
        const merged = (part: "attributes" | "commands" | "commandsResponse") => ({
          ...earlier?.[part],
          ...cluster[part],
        });
        this.customClusters[name] = {
          ...cluster,
          attributes: merged("attributes"),
          commands: merged("commands"),
          commandsResponse: merged("commandsResponse"),
        } as HerdsmanCluster;
      },
    };
    for (const hook of listing.extend?.flatMap(({ configure = [] }) => configure) ?? [])
      if (hook?.name === "addCluster") hook(this.#device);
  }

  /** What the product shows under this key, which has the unit. */
  expose(key: string): Expose | undefined {
    const { exposes } = this.definition;
    const flat = (list: Expose[]): Expose[] => list.flatMap((each) => [...flat(each.features ?? []), each]);
    this.#exposes ??= new Map(
      flat(Array.isArray(exposes) ? exposes : exposes(this.#device, {})).map((each) => [each.property ?? "", each]),
    );
    return this.#exposes.get(key);
  }

  convertersOf(cluster: string, types: string[]): Converter[] {
    return this.definition.fromZigbee.filter(
      (converter) => String(converter.cluster) === cluster && types.some((type) => converter.type.includes(type)),
    );
  }

  /** All that these converters make of one message, which to them is the first that the device ever sent. */
  async convert(chosen: Converter[], cluster: string, types: string[], data: object): Promise<Record<string, unknown>> {
    const result: Record<string, unknown> = {};
    const publish = (more: unknown): void => void Object.assign(result, more);
    const device = this.#device;
    const pending: Promise<void>[] = [];
    // They remember things by address.
    device.ieeeAddr = `0x${this.#messages++}`;
    device.meta = {};
    converters.clearGlobalStore();
    for (const converter of chosen) {
      const type = types.find((each) => converter.type.includes(each));
      const message = { type, cluster, data, device, endpoint: this.#endpoint, meta: {}, linkquality: 0, groupID: 0 };
      try {
        const made = converter.convert(this.definition, message, publish, {}, { device, state: {} });
        if (made instanceof Promise) pending.push(made.then(publish, ignore));
        else publish(made);
      } catch {
        // A converter throws on a value that it does not know.
      }
    }
    if (pending.length > 0) await Promise.race([Promise.all(pending), settled()]);
    return result;
  }
}

export const prepare = (listing: Listing): Definition => converters.prepareDefinition(listing);
