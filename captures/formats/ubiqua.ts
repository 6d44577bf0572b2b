import initSqlJs, { type Database, type SqlValue } from "sql.js";
import type { ByteWindow } from "../byte-window.ts";
import { CaptureError } from "../capture-error.ts";
import type { FrameOutput } from "../frame-output.ts";
import { bytesOfStrictHex } from "../hex.ts";
import { LIMITS, MIB } from "../limits.ts";
import { beginFrame } from "../links/unwrapper.ts";

const SQLITE_HEADER_BYTES = 100;
const ROWS_PER_STEP = 8192;

/** A row's values by the column's name in lower case. */
type Row = (column: string) => SqlValue | undefined;

/** Ubiqua's .cubx is an SQLite database. Its two layouts name the same columns differently. */
export async function readUbiqua(input: ByteWindow, output: FrameOutput): Promise<string> {
  const bytes = await wholeDatabase(input);
  const database = new (await initSqlJs()).Database(bytes);
  try {
    const tables = tablesOf(database, input.name);
    if (!tables.has("packets"))
      throw new CaptureError(`${input.name} is not a capture: it is an SQLite database, and not Ubiqua's`);
    if (tables.has("keys")) for (const row of rowsOf(database, "Keys", output)) readKey(row, output);
    if (tables.has("addresses")) for (const row of rowsOf(database, "Addresses", output)) readAddress(row, output);

    const sniffer = output.addSniffer();
    let rows = 0;
    for (const row of rowsOf(database, "Packets", output)) {
      if (readPacket(row, output)) output.push(sniffer);
      else output.damage("a row of the Packets table holds no frame; skipped it");
      if (++rows % ROWS_PER_STEP === 0) await input.pause();
    }
    return "Ubiqua";
  } finally {
    database.close();
  }
}

async function wholeDatabase(input: ByteWindow): Promise<Uint8Array> {
  if ((input.source.size ?? 0) > LIMITS.databaseBytes || (await input.need(LIMITS.databaseBytes + 1)))
    throw new CaptureError(`${input.name} is a database larger than the limit of ${LIMITS.databaseBytes / MIB} MiB`);
  const bytes = input.bytes.subarray(input.start, input.end);
  if (bytes.length < SQLITE_HEADER_BYTES) return bytes;
  // SQLite refuses a file with fewer pages than its header counts. With no count, it reads as far as the cut.
  bytes.writeUInt32BE(0, 28);
  const pageSize = bytes.readUInt16BE(16) === 1 ? 65_536 : bytes.readUInt16BE(16);
  return bytes.subarray(0, Math.max(SQLITE_HEADER_BYTES, bytes.length - (bytes.length % pageSize || 0)));
}

/** Stored tables only: a view could run without end. */
function tablesOf(database: Database, fileName: string): Set<SqlValue> {
  try {
    // This makes SQLite bear with a schema that points past the end of a cut-off file.
    database.run("PRAGMA writable_schema = ON");
    const [names] = database.exec("SELECT lower(name) FROM sqlite_master WHERE sql LIKE 'CREATE TABLE%'");
    return new Set(names?.values.flat());
  } catch (error) {
    throw new CaptureError(`${fileName} is an SQLite database too damaged to open (${(error as Error).message})`);
  }
}

function* rowsOf(database: Database, table: string, output: FrameOutput): Generator<Row> {
  try {
    const statement = database.prepare(`SELECT * FROM ${table}`);
    const columns = new Map(statement.getColumnNames().map((name, index) => [name.toLowerCase(), index]));
    while (statement.step()) {
      const values = statement.get();
      yield (column) => values[columns.get(column) ?? -1];
    }
  } catch (error) {
    output.damage(`the rest of the ${table} table cannot be read (${(error as Error).message})`);
  }
}

function readKey(row: Row, output: FrameOutput): void {
  const value = row("key");
  const bytes = typeof value === "string" ? bytesOfStrictHex(value.replace(/^0x/i, "")) : value;
  if (!(bytes instanceof Uint8Array) || bytes.length !== 16) return;
  const kind = /link/i.test(String(row("type"))) ? "link" : "network";
  output.key({ bytes: new Uint8Array(bytes), kind, origin: "the capture's table of keys" });
}

function readAddress(row: Row, output: FrameOutput): void {
  const [long, short] = ["long", "short"].map((column) =>
    String(row(column))
      .toLowerCase()
      .replace(/^0x|[\s:-]/g, ""),
  );
  if (!/^[\da-f]{16}$/.test(long) || !/^[\da-f]{1,4}$/.test(short)) return;
  const ieee = long.replace(/..(?!$)/g, "$&:");
  output.address({
    pan: undefined,
    short: Number.parseInt(short, 16),
    ieee,
    origin: "the capture's table of addresses",
  });
}

/** The older layout keeps numbers as text, written as the computer's locale had it. */
const numberIn = (value: SqlValue | undefined): number =>
  typeof value === "string" ? Number.parseFloat(value.replace(",", ".")) : Number(value ?? Number.NaN);

function readPacket(row: Row, { frame }: FrameOutput): boolean {
  const raw = row("raw");
  if (!(raw instanceof Uint8Array) || raw.length > LIMITS.frameBytes) return false;
  beginFrame(frame, raw, 0, raw.length);
  frame.trailer = "placeholder";
  frame.time = numberIn(row("unixtimestamp") ?? row("timestamp"));
  const channel = numberIn(row("channel"));
  const lqi = numberIn(row("lqi") ?? row("linkquality"));
  const rssi = numberIn(row("rssi") ?? row("linkqualitydbm"));
  if (channel >= 0 && channel <= 26) frame.channel = Math.round(channel);
  if (lqi >= 0 && lqi <= 255) frame.lqi = Math.round(lqi);
  // Real files hold values up to 127, which are no dBm.
  if (rssi < 0 && rssi > -128) frame.rssi = rssi;
  return true;
}
