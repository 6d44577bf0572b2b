// A product's private clusters, and its additions to standard ones.
import type { AttributeDefinition, ClusterDefinition, CommandDefinition, Fields } from "../../dissectors/define.ts";
import { ClusterId } from "../../dissectors/ids.ts";
import { type DataType, dataTypeWithId, TYPE } from "../../dissectors/layout/data-types.ts";
import { type HerdsmanCluster, type HerdsmanCommand, STANDARD_CLUSTERS, type StandIn } from "./converters.ts";
import { attributeName, attributeOf, clusterName, commandName, fieldKey, isSecret } from "./naming.ts";
import { type Learnt, learnMeaning, type Sample } from "./samples.ts";

const REPORTS = ["attributeReport", "readResponse"];

export interface CustomCluster {
  definition: ClusterDefinition;
  /** The manufacturer code of each attribute that has one, and of all the commands. */
  attributeCodes: Map<number, number>;
  commandCode: number | undefined;
}

function rangeOf({ encoding, size }: DataType): { least: number; most: number } | undefined {
  if (encoding === "boolean") return { least: 0, most: 1 };
  if (encoding === "unsigned") return { least: 0, most: 256 ** size - 1 };
  if (encoding === "signed") return { least: -(256 ** size) / 2, most: 256 ** size / 2 - 1 };
  return encoding === "float" ? { least: -Number.MAX_VALUE, most: Number.MAX_VALUE } : undefined;
}

async function learnAttribute(
  device: StandIn,
  cluster: string,
  key: string,
  type: DataType,
): Promise<Learnt | undefined> {
  const range = rangeOf(type);
  const converters = device.convertersOf(cluster, REPORTS);
  if (range === undefined || converters.length === 0) return undefined;
  const convert = (sample: Sample): Promise<Record<string, unknown>> =>
    device.convert(converters, cluster, REPORTS, { [key]: sample });
  if (Object.keys({ ...(await convert(0)), ...(await convert(1)) }).length === 0) return undefined;
  const learnt = await learnMeaning({ convert, expose: device.expose.bind(device), ...range, mayBeOther: false });
  // The frame says how an attribute is read, so a meaning that needs it read otherwise cannot be given.
  return learnt?.type === undefined ? learnt : { keys: learnt.keys };
}

/** The ids that converters look for in a report though no definition names them. */
async function numbersSought(device: StandIn, cluster: string): Promise<number[]> {
  const sought = new Set<number>();
  const note = (_: object, key: string | symbol): undefined => {
    if (typeof key === "string" && /^\d+$/.test(key) && Number(key) <= 0xffff) sought.add(Number(key));
  };
  const report = new Proxy({}, { get: note, getOwnPropertyDescriptor: note, has: (...args) => note(...args) ?? false });
  await device.convert(device.convertersOf(cluster, REPORTS), cluster, REPORTS, report);
  return [...sought];
}

/** Nobody specifies these layouts, so a frame that ends early or goes on is not called malformed. */
function commandsOf(commands: Record<string, HerdsmanCommand> = {}): Record<number, CommandDefinition> {
  const definitions: Record<number, CommandDefinition> = {};
  for (const [name, { ID, parameters }] of Object.entries(commands)) {
    const fields: Fields = {};
    for (const parameter of parameters) {
      const type = dataTypeWithId(parameter.type);
      const key = fieldKey(parameter.name);
      if (!type || !rangeOf(type) || parameter.conditions?.length || !/^[a-z]/.test(key) || key in fields) break;
      fields[key] = { type: type.name, when: { remaining: type.size }, ...(isSecret(key) && { secret: true }) };
    }
    const rest = { type: "bytes", optional: true } as const;
    fields["data" in fields ? "moreData" : "data"] = parameters.some((each) => isSecret(each.name))
      ? { ...rest, secret: true }
      : rest;
    if (ID <= 0xff && !/unknown/i.test(name)) definitions[ID] = { name: commandName(name), fields };
  }
  return definitions;
}

async function customCluster(
  device: StandIn,
  name: string,
  custom: HerdsmanCluster,
): Promise<CustomCluster | undefined> {
  const standard = Object.values(STANDARD_CLUSTERS[name]?.attributes ?? {});
  const attributes: Record<number, AttributeDefinition> = {};
  const attributeCodes = new Map<number, number>();
  for (const [key, { ID, type: typeId, manufacturerCode }] of Object.entries(custom.attributes)) {
    const type = dataTypeWithId(typeId) ?? TYPE.unk;
    const learnt = (await learnAttribute(device, name, key, type)) ?? { keys: [] };
    const isNumbered = /unknown|^(attr(ibute)?)?_?(0x)?[\da-f]*\d[\da-f]*$/i.test(key);
    if (isNumbered && learnt.keys.length === 0) continue;
    attributes[ID] = attributeOf(learnt, type.name, isNumbered ? undefined : attributeName(key));
    const code = manufacturerCode ?? custom.manufacturerCode;
    if (typeof code === "number") attributeCodes.set(ID, code);
  }
  for (const id of await numbersSought(device, name)) {
    if (id in attributes || standard.some(({ ID }) => ID === id)) continue;
    const learnt = await learnAttribute(device, name, String(id), TYPE.int32);
    if (learnt !== undefined) attributes[id] = attributeOf(learnt, learnt.values ? "enum8" : "int32");
  }

  const parts = { attributes, toServer: commandsOf(custom.commands), toClient: commandsOf(custom.commandsResponse) };
  const filled = Object.entries(parts).filter(([, table]) => Object.keys(table).length > 0);
  if (filled.length === 0) return undefined;
  const commandCode = custom.manufacturerCode ?? undefined;
  const codes = [...new Set([...attributeCodes.values(), commandCode ?? []].flat())].sort();
  const title = clusterName(name, device.definition.vendor);
  const definition = { id: custom.ID, name: title, vendor: { name: title, codes }, ...Object.fromEntries(filled) };
  return { definition, attributeCodes, commandCode };
}

export async function customClustersOf(device: StandIn): Promise<CustomCluster[]> {
  const converted = device.definition.fromZigbee.map(({ cluster }) => String(cluster));
  const clusters: CustomCluster[] = [];
  for (const name of new Set([...Object.keys(device.customClusters), ...converted])) {
    const id = /^\d+$/.test(name) ? Number(name) : STANDARD_CLUSTERS[name]?.ID;
    const custom = device.customClusters[name] ?? { ID: id, attributes: {} };
    // In Tuya's cluster our attributes are the datapoints.
    if (custom.ID === undefined || custom.ID === ClusterId.tuya) continue;
    const cluster = await customCluster(device, name, custom);
    if (cluster !== undefined) clusters.push(cluster);
  }
  return clusters;
}
