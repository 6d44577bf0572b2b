// Zigbee2MQTT's three lists: database.db, which is a line of JSON for each device and group; the message on the topic
// bridge/devices; and the friendly names in configuration.yaml or devices.yaml.
import type {
  ListedBinding,
  ListedDevice,
  ListedEndpoint,
  ListedReporting,
  ListedValue,
} from "../../dissectors/knowledge/listed-device.ts";
import { counted, hex16 } from "../../dissectors/notation.ts";
import type { FileContents, Warn } from "./file-contents.ts";
import { herdsmanAttributeId, herdsmanClusterId } from "./herdsman-names.ts";
import {
  addressIn,
  at,
  DeviceFileError,
  endpointIn,
  entriesIn,
  ieeeIn,
  listIn,
  powerSourceIn,
  roleIn,
  textIn,
  wordIn,
  wordsIn,
} from "./values.ts";

/** The database and the message hold the same things under other names. */
interface Spelling {
  bindings: string;
  reporting: string;
  /** Paths in a binding. */
  targetIeee: string[];
  targetEndpoint: string[];
  targetGroup: string[];
  /** Members of a reporting configuration. */
  attribute: string;
  minInterval: string;
  maxInterval: string;
  change: string;
}

const IN_DATABASE: Spelling = {
  bindings: "binds",
  reporting: "configuredReportings",
  targetIeee: ["deviceIeeeAddress"],
  targetEndpoint: ["endpointID"],
  targetGroup: ["groupID"],
  attribute: "attrId",
  minInterval: "minRepIntval",
  maxInterval: "maxRepIntval",
  change: "repChange",
};

const IN_MESSAGE: Spelling = {
  bindings: "bindings",
  reporting: "configured_reportings",
  targetIeee: ["target", "ieee_address"],
  targetEndpoint: ["target", "endpoint"],
  targetGroup: ["target", "id"],
  attribute: "attribute",
  minInterval: "minimum_report_interval",
  maxInterval: "maximum_report_interval",
  change: "reportable_change",
};

function endpointsOf(device: unknown): [number, unknown][] {
  return entriesIn(at(device, "endpoints")).flatMap(([key, json]): [number, unknown][] => {
    const id = endpointIn(key);
    return id === undefined ? [] : [[id, json]];
  });
}

function bindingsOf(device: unknown, spelling: Spelling): ListedBinding[] {
  return endpointsOf(device).flatMap(([endpoint, json]) =>
    listIn(at(json, spelling.bindings)).flatMap((binding) => {
      const cluster = herdsmanClusterId(at(binding, "cluster"));
      const group = wordIn(at(binding, ...spelling.targetGroup));
      const target = group === undefined ? ieeeIn(at(binding, ...spelling.targetIeee)) : `group ${hex16(group)}`;
      if (cluster === undefined || target === undefined) return [];
      return { endpoint, cluster, target, targetEndpoint: wordIn(at(binding, ...spelling.targetEndpoint)) };
    }),
  );
}

function reportingOf(device: unknown, spelling: Spelling): ListedReporting[] {
  return endpointsOf(device).flatMap(([endpoint, json]) =>
    listIn(at(json, spelling.reporting)).flatMap((config) => {
      const cluster = herdsmanClusterId(at(config, "cluster"));
      const attribute = herdsmanAttributeId(at(config, "cluster"), at(config, spelling.attribute));
      const minInterval = wordIn(at(config, spelling.minInterval));
      const maxInterval = wordIn(at(config, spelling.maxInterval));
      if (cluster === undefined || attribute === undefined || minInterval === undefined || maxInterval === undefined)
        return [];
      const change = at(config, spelling.change);
      return {
        endpoint,
        cluster,
        attribute,
        manufacturerCode: wordIn(at(config, "manufacturerCode")),
        minInterval,
        maxInterval,
        change: typeof change === "number" ? change : undefined,
      };
    }),
  );
}

function cachedValuesOf(device: unknown): ListedValue[] {
  return endpointsOf(device).flatMap(([endpoint, json]) =>
    entriesIn(at(json, "clusters")).flatMap(([clusterName, cache]) =>
      entriesIn(at(cache, "attributes")).flatMap(([attributeName, raw]) => {
        const cluster = herdsmanClusterId(clusterName);
        const attribute = herdsmanAttributeId(clusterName, attributeName);
        const isWhole = cluster !== undefined && attribute !== undefined && typeof raw === "number";
        return isWhole ? { endpoint, cluster, attribute, raw } : [];
      }),
    ),
  );
}

function deviceInDatabase(row: unknown): ListedDevice {
  // A Green Power device has no short address. The database makes one up from its source ID.
  const isGreenPower = at(row, "type") === "GreenPower";
  return {
    ieee: ieeeIn(at(row, "ieeeAddr")),
    address: isGreenPower ? undefined : addressIn(at(row, "nwkAddr")),
    role: roleIn(at(row, "type")),
    manufacturerName: textIn(at(row, "manufName")),
    model: textIn(at(row, "modelId")),
    manufacturerCode: wordIn(at(row, "manufId")) || undefined,
    powerSource: powerSourceIn(at(row, "powerSource")),
    firmware: textIn(at(row, "swBuildId")) ?? textIn(at(row, "dateCode")),
    endpoints: endpointsOf(row).map(
      ([id, json]): ListedEndpoint => ({
        id,
        profile: wordIn(at(json, "profId")),
        deviceType: wordIn(at(json, "devId")),
        servers: wordsIn(at(json, "inClusterList")),
        clients: wordsIn(at(json, "outClusterList")),
      }),
    ),
    bindings: bindingsOf(row, IN_DATABASE),
    reporting: reportingOf(row, IN_DATABASE),
    values: cachedValuesOf(row),
  };
}

export const isDatabase = (text: string): boolean =>
  /^\s*\{"id": ?\d+, ?"type": ?"\w+".*"(ieeeAddr|groupID)"/.test(text);

export function readDatabase(text: string, name: string, warn: Warn): FileContents {
  const devices: ListedDevice[] = [];
  let damaged = 0;
  for (const line of text.split("\n").filter((each) => /[^\s\0]/.test(each))) {
    try {
      const device = deviceInDatabase(JSON.parse(line));
      if (device.ieee !== undefined) devices.push(device);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      damaged++;
    }
  }
  if (damaged > 0) warn(`${name}: skipped ${counted(damaged, "line")} of JSON that is cut off or wrong`);
  return { format: "Zigbee2MQTT's database", devices };
}

/** Until the user names a device, its friendly name is its IEEE address. */
const friendlyNameIn = (value: unknown): string | undefined => (ieeeIn(value) ? undefined : textIn(value));

function deviceInMessage(json: unknown): ListedDevice {
  const clusters = (endpoint: unknown, side: string): number[] =>
    listIn(at(endpoint, "clusters", side)).flatMap((cluster) => herdsmanClusterId(cluster) ?? []);
  return {
    ieee: ieeeIn(at(json, "ieee_address")),
    address: at(json, "type") === "GreenPower" ? undefined : addressIn(at(json, "network_address")),
    name: friendlyNameIn(at(json, "friendly_name")),
    role: roleIn(at(json, "type")),
    manufacturerName: textIn(at(json, "manufacturer")),
    model: textIn(at(json, "model_id")),
    powerSource: powerSourceIn(at(json, "power_source")),
    firmware: textIn(at(json, "software_build_id")) ?? textIn(at(json, "date_code")),
    endpoints: endpointsOf(json).map(([id, endpoint]) => ({
      id,
      servers: clusters(endpoint, "input"),
      clients: clusters(endpoint, "output"),
    })),
    bindings: bindingsOf(json, IN_MESSAGE),
    reporting: reportingOf(json, IN_MESSAGE),
  };
}

/** The message itself, or the wrapping that the web interface's socket gives it. */
export function readDevicesMessage(json: unknown): FileContents | undefined {
  const entries = listIn(at(json, "payload") ?? json);
  if (!entries.some((entry) => at(entry, "ieee_address") && at(entry, "friendly_name"))) return undefined;
  const devices = entries.map(deviceInMessage).filter(({ ieee }) => ieee !== undefined);
  return { format: "Zigbee2MQTT's list of devices", devices };
}

export const mayHoldFriendlyNames = (text: string): boolean =>
  /^\s+friendly_name *:|^devices *:(\s+-)? *['"]?[\w.-]+\.ya?ml/m.test(text);

async function parseYaml(text: string, name: string): Promise<unknown> {
  const { parseDocument } = await import("yaml");
  // With this schema every value is text, so an unquoted 0x00158d0001a2b3c4 does not become a rounded number.
  const document = parseDocument(
    text.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)),
    { schema: "failsafe", uniqueKeys: false, logLevel: "silent" },
  );
  // The parser's own messages would quote the file, which holds keys.
  const [error] = document.errors;
  if (error) throw new DeviceFileError(`${name} is not valid YAML at line ${error.linePos?.[0].line ?? 1}`);
  try {
    return document.toJS();
  } catch {
    throw new DeviceFileError(`${name} is not valid YAML: an alias leads nowhere or repeats too often`);
  }
}

/** `devices` in configuration.yaml is the list itself, or the names of the files that hold it. */
export async function readFriendlyNames(
  text: string,
  name: string,
  warn: Warn,
  readNeighbour: ((file: string) => Promise<string>) | undefined,
): Promise<FileContents> {
  const settings = await parseYaml(text, name);
  const tables: unknown[] = [];
  for (const part of [at(settings, "devices") ?? settings].flat()) {
    const neighbour = typeof part === "string" ? await readNeighbour?.(part).catch(() => undefined) : undefined;
    if (neighbour !== undefined) tables.push(await parseYaml(neighbour, String(part)));
    else if (typeof part === "string") warn(`${name} keeps its names in ${textIn(part)}. Give that file too.`);
    else tables.push(part);
  }
  const devices = tables
    .flatMap(entriesIn)
    .map(([key, options]) => ({ ieee: ieeeIn(key), name: friendlyNameIn(at(options, "friendly_name")) }))
    .filter(({ ieee }) => ieee !== undefined);
  const isSettings = ["advanced", "mqtt"].some((key) => at(settings, key) !== undefined);
  return { format: "Zigbee2MQTT's names", devices, keyText: isSettings ? text : undefined };
}
