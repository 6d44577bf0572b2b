// Zigbee2MQTT gives clusters and attributes by number, or by zigbee-herdsman's names for them.
// The logs' table (captures/logs/herdsman/) would not do: it lacks the clusters and attributes that converters add.
import { type NamedIdsRecord, RecordKey } from "../../dissectors/zcl/catalogue-records.ts";
import { INSTALLED_RECORDS } from "../catalogue/installed.ts";
import { at, wordIn } from "./values.ts";

/** A number that is a key in JSON arrives as decimal text. */
const numberIn = (value: unknown): number | undefined =>
  typeof value === "string" ? (/^\d+$/.test(value) ? wordIn(Number(value)) : undefined) : wordIn(value);

const idsOf = (cluster: unknown): NamedIdsRecord | undefined =>
  typeof cluster === "string" ? (INSTALLED_RECORDS(RecordKey.namedIds(cluster)) as NamedIdsRecord) : undefined;

export const herdsmanClusterId = (cluster: unknown): number | undefined => numberIn(cluster) ?? idsOf(cluster)?.id;

export const herdsmanAttributeId = (cluster: unknown, attribute: unknown): number | undefined =>
  numberIn(attribute) ??
  (typeof attribute === "string" ? wordIn(at(idsOf(cluster), "attributes", attribute)) : undefined);
