// The records of the catalogue, by their keys. scripts/catalogue/ writes them, and catalogue.ts reads them.
import type { ClusterDefinition } from "../define.ts";

/** Gives the record under a key, or undefined. */
export type RecordStore = (key: string) => unknown;

export interface AboutRecord {
  /** The package that it was derived from, with its version. */
  source: string;
  tuyaProducts: number;
  vendorAttributes: number;
  products: number;
}

export interface ProductRecord {
  vendor: string;
  /** The name on the box, which is seldom the one on the air. */
  model: string;
  description: string;
  /** By cluster id: the number of a cluster's record. */
  clusters?: Record<number, number>;
  /** Other products give this model too, so it says nothing until the manufacturer's name is known. */
  sharesModel?: true;
}

/** Its `vendor` has the manufacturer codes of its attributes. */
export type ClusterRecord = ClusterDefinition;

/** Enough of a cluster's record to find its filter fields by. */
export type ClusterHeading = Pick<ClusterDefinition, "id" | "name" | "vendor">;

/** zigbee-herdsman's names, which Zigbee2MQTT's files use. */
export interface NamedIdsRecord {
  id: number;
  attributes: Record<string, number>;
}

/** Devices pad their names with NULs and spaces, and vary their case. */
const plain = (name = ""): string => name.split("\0")[0].trim().toLowerCase();

export const RecordKey = {
  about: "about",
  product: (model: string | undefined, manufacturer: string | undefined): string =>
    `product ${plain(model)}\n${plain(manufacturer)}`,
  cluster: (number: number): string => `cluster ${number}`,
  /** What all products agree on that use this manufacturer code in this cluster. */
  underCode: (code: number, cluster: number): string => `code ${code} ${cluster}`,
  headings: "headings",
  /** For the heading at this index: a cluster with each name of an attribute or command once, under made-up ids. */
  fields: (heading: number): string => `fields ${heading}`,
  namedIds: (cluster: string): string => `ids ${cluster}`,
  /** The owner of a prefix of 6, 7 or 9 hexadecimal digits. */
  prefix: (digits: string): string => `prefix ${digits.toLowerCase()}`,
};
