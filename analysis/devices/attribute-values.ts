import { childOf, type Item, numberOf, recordsOf } from "../../dissectors/layout/item.ts";
import { ABSENT } from "../../dissectors/packet.ts";
import type { Capture } from "../store/capture.ts";

/** A numeric value as it was on the air, and where. */
export interface Reading {
  raw: number;
  frame: number;
}

/** One attribute of one device: its last value, and the extremes. */
export class AttributeValue {
  readonly endpoint: number;
  readonly cluster: number;
  readonly manufacturer: number;
  readonly id: number;
  /** NaN for "no value" and for what is no number. */
  raw = Number.NaN;
  frame = 0;
  /** On the steady clock. */
  at = 0;
  readonly lowest: Reading = { raw: Number.POSITIVE_INFINITY, frame: 0 };
  readonly highest: Reading = { raw: Number.NEGATIVE_INFINITY, frame: 0 };

  constructor(endpoint: number, cluster: number, manufacturer: number, id: number) {
    this.endpoint = endpoint;
    this.cluster = cluster;
    this.manufacturer = manufacturer;
    this.id = id;
  }

  set(value: Item, frame: number, at: number): void {
    const raw = typeof value.raw === "string" || value.noValue ? Number.NaN : Number(value.raw);
    this.raw = raw;
    this.frame = frame;
    this.at = at;
    if (raw < this.lowest.raw) Object.assign(this.lowest, { raw, frame });
    if (raw > this.highest.raw) Object.assign(this.highest, { raw, frame });
  }

  /** The attribute's record in a frame, decoded anew so that it has the names and divisors learnt since. */
  decode(capture: Capture, frame = this.frame): { id: Item; value: Item } | undefined {
    for (const record of recordsOf(capture.packet(frame).body(), "attributes").reverse()) {
      const [id, value] = [childOf(record, "id"), childOf(record, "value")];
      if (id && value && numberOf(record, "id") === this.id) return { id, value };
    }
    return undefined;
  }
}

const clusterKey = (endpoint: number, cluster: number): number => ((endpoint & 0xff) << 16) | cluster;

/** The attributes that one device was heard to hold. */
export class AttributeValues {
  /** By endpoint and cluster, then by manufacturer code and id. */
  readonly #clusters = new Map<number, Map<number, AttributeValue>>();

  /** Makes it when it is new. */
  at(endpoint: number, cluster: number, manufacturer: number, id: number): AttributeValue {
    let attributes = this.#clusters.get(clusterKey(endpoint, cluster));
    if (attributes === undefined) {
      attributes = new Map();
      this.#clusters.set(clusterKey(endpoint, cluster), attributes);
    }
    const key = (manufacturer - ABSENT) * 0x10000 + id;
    let attribute = attributes.get(key);
    if (attribute === undefined) {
      attribute = new AttributeValue(endpoint, cluster, manufacturer, id);
      attributes.set(key, attribute);
    }
    return attribute;
  }

  /** A standard attribute whose last value is a number. */
  numeric(endpoint: number, cluster: number, id: number): AttributeValue | undefined {
    const attribute = this.#clusters.get(clusterKey(endpoint, cluster))?.get(id);
    return attribute === undefined || Number.isNaN(attribute.raw) ? undefined : attribute;
  }

  /** A standard attribute, on the endpoint where it was heard last. */
  latest(cluster: number, id: number): AttributeValue | undefined {
    return this.all()
      .filter((value) => value.cluster === cluster && value.id === id && value.manufacturer === ABSENT)
      .sort((a, b) => b.frame - a.frame)[0];
  }

  all(): AttributeValue[] {
    return [...this.#clusters.values()].flatMap((attributes) => [...attributes.values()]);
  }
}
