// Zigbee2MQTT gives clusters and attributes by number, or by zigbee-herdsman's names for them.
import { wordIn } from "./values.ts";

/** A number that is a key in JSON arrives as decimal text. */
const numberIn = (value: unknown): number | undefined =>
  typeof value === "string" ? (/^\d+$/.test(value) ? wordIn(Number(value)) : undefined) : wordIn(value);

export const clusterIdOf = (cluster: unknown): number | undefined => numberIn(cluster);

export const attributeIdOf = (_cluster: unknown, attribute: unknown): number | undefined => numberIn(attribute);
