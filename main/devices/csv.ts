// A table of devices that the user wrote, or that `zigscope devices --format csv` did.
import type { ListedDevice } from "../../dissectors/knowledge/listed-device.ts";
import { counted } from "../../dissectors/notation.ts";
import type { FileContents, Warn } from "./file-contents.ts";
import { addressIn, ieeeIn, powerSourceIn, roleIn, textIn, wordIn } from "./values.ts";

/** Matched against a heading in lower case, with only its letters and digits. */
const HEADINGS = {
  ieee: /^(ieee|eui64|mac|long|extended)(addr(ess)?)?$/,
  address: /^((short|nwk|network)(addr(ess)?)?|addr(ess)?|nodeid)$/,
  name: /^((friendly|device)?name|label)$/,
  manufacturerName: /^(manufacturer(name)?|vendor|maker)$/,
  model: /^model(id(entifier)?)?$/,
  powerSource: /^power(source)?$/,
  role: /^(role|type)$/,
  pan: /^pan(id)?$/,
  key: /key$|^installcode$/,
};

type Column = keyof typeof HEADINGS;

/** With no headings, a row is an address and then these. */
const PLAIN_COLUMNS: Column[] = ["address", "name", "manufacturerName", "model"];

function cellsOf(line: string, separator: string): string[] {
  const cell = new RegExp(`(?:^|${separator}) *(?:"((?:[^"]|"")*)" *|([^${separator}]*))`, "g");
  // An empty first cell would match at the start and hide the separator after it.
  return [...` ${line}`.matchAll(cell)].map(([, quoted, bare]) => (quoted?.replaceAll('""', '"') ?? bare).trim());
}

function columnOf(heading: string): Column | undefined {
  const word = heading.toLowerCase().replace(/[^a-z\d]/g, "");
  return (Object.keys(HEADINGS) as Column[]).find((column) => HEADINGS[column].test(word));
}

/** Four digits, or any after 0x, are hexadecimal. Five can only be decimal. */
function shortAddressIn(cell = ""): number | undefined {
  if (/^\d{5}$/.test(cell)) return addressIn(Number(cell));
  return /^(0x[\da-f]{1,4}|[\da-f]{4}|0)$/i.test(cell) ? addressIn(cell) : undefined;
}

const looksLikeKey = (cell: string): boolean => /^(0x)?([\da-f]{2}[\s:-]?){8,}$/i.test(cell);

/** With no headings to go by, only a first row of an unmistakable address and a name makes it a list of devices. */
const isPlainRow = ([address, name = ""]: string[]): boolean =>
  (ieeeIn(address) !== undefined || /^0x[\da-f]{4}$/i.test(address)) &&
  /\p{L}/u.test(name.replace(/^0x[\da-f]+$/i, "")) &&
  !looksLikeKey(name);

export function readCsv(text: string, name: string, warn: Warn): FileContents | undefined {
  const lines = text.split("\n").filter((line) => !/^\s*(#|[,;\s]*$)/.test(line));
  const separator = /[,;\t]/.exec(lines[0] ?? "")?.[0];
  if (separator === undefined) return undefined;
  const first = cellsOf(lines[0], separator);
  const headings = first.map(columnOf);
  const has = (...wanted: Column[]): boolean => wanted.some((column) => headings.includes(column));
  const isHeaded = has("ieee", "address") && (has("name", "model") || (has("ieee") && has("address")));
  if (!isHeaded && !isPlainRow(first)) return undefined;

  const columns = isHeaded ? headings : PLAIN_COLUMNS;
  const devices: ListedDevice[] = [];
  const pans = new Set<number | undefined>();
  const rows = lines.slice(isHeaded ? 1 : 0);
  for (const cells of rows.map((line) => cellsOf(line, separator))) {
    const cell = (column: Column): string | undefined => cells[columns.indexOf(column)];
    const device: ListedDevice = {
      ieee: ieeeIn(cell("ieee")) ?? ieeeIn(cell("address")),
      address: shortAddressIn(cell("address")),
      name: textIn(cell("name")),
      manufacturerName: textIn(cell("manufacturerName")),
      model: textIn(cell("model")),
      powerSource: powerSourceIn(cell("powerSource")),
      role: roleIn(cell("role")),
    };
    if (device.ieee === undefined && device.address === undefined) continue;
    devices.push(device);
    pans.add(wordIn(cell("pan")));
  }
  if (devices.length < rows.length)
    warn(`${name}: skipped ${counted(rows.length - devices.length, "row")} with no address`);
  return {
    format: "a table of devices",
    pan: pans.size === 1 ? [...pans][0] : undefined,
    devices,
    keyText: isHeaded && has("key") ? text : undefined,
  };
}
