// The two SQLite files: zigpy's zigbee.db, which is ZHA's, and the table of addresses in Ubiqua's .cubx.
// SQLite works on a copy in memory, so the file is never written or locked.
import initSqlJs, { type Database, type SqlValue } from "sql.js";
import { BasicAttribute, Capability, ClusterId } from "../../dissectors/ids.ts";
import type { ListedDevice, ListedEndpoint } from "../../dissectors/knowledge/listed-device.ts";
import type { FileContents } from "./file-contents.ts";
import { addressIn, at, DeviceFileError, ieeeIn, textIn, wordIn } from "./values.ts";

type Row = Record<string, SqlValue | undefined>;

const ROLES = ["coordinator", "router", "end-device"] as const;
/** zigpy's `cluster_type`. */
const CLIENT = 1;

/** Stored tables only: a view could run without end. */
class Tables {
  readonly names: string[];
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
    const [result] = database.exec("SELECT lower(name) FROM sqlite_master WHERE sql LIKE 'CREATE TABLE%'");
    this.names = (result?.values.flat() ?? []).map(String).filter((name) => /^\w+$/.test(name));
  }

  /** With the columns' names in lower case. A table that is not there has no rows. */
  *rows(table: string): Generator<Row> {
    if (!this.names.includes(table)) return;
    const statement = this.#database.prepare(`SELECT * FROM ${table}`);
    const columns = statement.getColumnNames().map((name) => name.toLowerCase());
    while (statement.step()) yield Object.fromEntries(statement.get().map((value, index) => [columns[index], value]));
  }
}

const textInCell = (value: SqlValue | undefined): string | undefined =>
  textIn(value instanceof Uint8Array ? new TextDecoder().decode(value) : value);

function addAttribute(device: ListedDevice, row: Row): void {
  const [endpoint, cluster, attribute] = [
    row.endpoint_id,
    row.cluster_id ?? row.cluster,
    row.attr_id ?? row.attrid,
  ].map(wordIn);
  if (endpoint === undefined || cluster === undefined || attribute === undefined) return;
  if (row.cluster_type === CLIENT || typeof row.manufacturer_code === "number") return;
  if (cluster !== ClusterId.basic) {
    if (typeof row.value === "number") device.values?.push({ endpoint, cluster, attribute, raw: row.value });
  } else if (attribute === BasicAttribute.manufacturer) device.manufacturerName ??= textInCell(row.value);
  else if (attribute === BasicAttribute.model) device.model ??= textInCell(row.value);
  else if (attribute === BasicAttribute.build) device.firmware ??= textInCell(row.value);
}

function addNodeDescriptor(device: ListedDevice, row: Row): void {
  device.role = ROLES[wordIn(row.logical_type) ?? -1];
  device.manufacturerCode = wordIn(row.manufacturer_code) || undefined;
  const capabilities = wordIn(row.mac_capability_flags);
  if (capabilities !== undefined) device.powerSource = capabilities & Capability.mainsPowered ? "Mains" : "Battery";
}

/** Each version of the schema has tables of its own, such as `devices_v13`, and leaves the older ones behind. */
function readZigpy(tables: Tables, suffix: string): FileContents {
  const devices = new Map<SqlValue | undefined, ListedDevice>();
  for (const row of tables.rows(`devices${suffix}`)) {
    const ieee = ieeeIn(row.ieee);
    if (ieee !== undefined) devices.set(row.ieee, { ieee, address: addressIn(row.nwk), endpoints: [], values: [] });
  }
  const forEachRow = (names: string[], add: (device: ListedDevice, row: Row) => void): void => {
    for (const name of names) {
      for (const row of tables.rows(name + suffix)) {
        const device = devices.get(row.ieee);
        if (device !== undefined) add(device, row);
      }
    }
  };
  const addCluster = (side: "servers" | "clients", { endpoints }: ListedDevice, row: Row): void => {
    const cluster = wordIn(row.cluster_id ?? row.cluster);
    if (cluster !== undefined) endpoints?.find(({ id }) => id === row.endpoint_id)?.[side].push(cluster);
  };

  forEachRow(["node_descriptors"], addNodeDescriptor);
  forEachRow(["attributes_cache", "attributes"], addAttribute);
  forEachRow(["endpoints"], (device, row) => {
    const [id, profile, deviceType] = [row.endpoint_id, row.profile_id, row.device_type].map(wordIn);
    const clusters: Pick<ListedEndpoint, "servers" | "clients"> = { servers: [], clients: [] };
    if (id !== undefined && id <= 0xff) device.endpoints?.push({ id, profile, deviceType, ...clusters });
  });
  forEachRow(["clusters", "in_clusters"], (device, row) =>
    addCluster(row.cluster_type === CLIENT ? "clients" : "servers", device, row),
  );
  forEachRow(["out_clusters", "output_clusters"], (device, row) => addCluster("clients", device, row));

  const backup = [...tables.rows(`network_backups${suffix}`)].at(-1)?.backup_json;
  const keyText = typeof backup === "string" ? backup : undefined;
  return { format: "ZHA's database", pan: panInBackup(keyText), devices: [...devices.values()], keyText };
}

function panInBackup(text: string | undefined): number | undefined {
  try {
    return wordIn(at(JSON.parse(text ?? "null"), "network_info", "pan_id"));
  } catch {
    return undefined;
  }
}

function readUbiqua(tables: Tables): FileContents {
  const devices = [...tables.rows("addresses")]
    .map((row) => ({ ieee: ieeeIn(row.long), address: addressIn(row.short) }))
    .filter(({ ieee }) => ieee !== undefined);
  return { format: "Ubiqua's table of addresses", devices };
}

export async function readSqlite(bytes: Uint8Array, name: string): Promise<FileContents | undefined> {
  const database = new (await initSqlJs()).Database(bytes);
  try {
    const tables = new Tables(database);
    if (tables.names.includes("packets") && tables.names.includes("addresses")) return readUbiqua(tables);
    const [suffix] = tables.names
      .flatMap((table) => /^endpoints(_v\d+|)$/.exec(table)?.[1] ?? [])
      .filter((each) => tables.names.includes(`devices${each}`))
      .sort((a, b) => Number(b.slice(2)) - Number(a.slice(2)));
    return suffix === undefined ? undefined : readZigpy(tables, suffix);
  } catch (error) {
    throw new DeviceFileError(`${name} is an SQLite database that cannot be read (${(error as Error).message})`);
  } finally {
    database.close();
  }
}
