// A key a line, with or without a label of any kind; tables of them; and Wireshark's zigbee_pc_keys.
import { KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";
import type { KeyMaterial } from "./key-material.ts";

type Warn = (message: string) => void;

/** `"key","Normal","label"`. Both byte orders are tried whatever the second column says. */
const WIRESHARK_ROW = /^"(.*?)"\s*[,;\t]\s*"(?:normal|reverse)"(?:\s*[,;\t]\s*"(.*)")?/i;
const LABEL_FIRST = /^([^=:]*[g-wyz][^=:]*?)\s*[=:]\s*(.+)$/i;
const LABEL_LAST = /^(\S{32,}?|\[.*\]|\{.*\})[\s,;]+(.*)$/;
/** Among other words or cells: 16 or 18 bytes in hex, run together or parted alike throughout; or a list in brackets. */
const KEY_IN_LINE =
  /(?<![\w:-])(?:(?:0x)?[\da-f]{32}(?:[\da-f]{4})?|[\da-f]{2}([:-])(?:[\da-f]{2}\1){14}(?:(?:[\da-f]{2}\1){2})?[\da-f]{2})(?![\w:-])|(?<!\w)(?:[\da-f]{2} ){15}(?:(?:[\da-f]{2} ){2})?[\da-f]{2}(?!\w)|(?<!\w)(?:[\da-f]{4} ){8}[\da-f]{4}(?!\w)|(?<=[^\da-f\s][:-])[\da-f]{32}(?!\w)|[[{][\da-fx, ]{31,120}[\]}]/gi;
const LONGEST_LINE = 1000;

/** A label is shown where keys are masked, so one that could be a key is dropped. */
const originOf = (name: string, line: number, label: string | undefined): string =>
  `${name}, line ${line}${label && !/[\da-f]{2}(\W{0,2}(0x)?[\da-f]{1,3}){7}/i.test(label) ? ` (${label.trim()})` : ""}`;

function keysInside(line: string, name: string, number: number, warn: Warn): KeyEntry[] {
  return [...line.matchAll(KEY_IN_LINE)].flatMap(({ 0: spelling }) => {
    const label = line
      .replace(KEY_IN_LINE, " ")
      .replace(/[\s"',;:=|：]+/g, " ")
      .trim();
    try {
      return parseKey(spelling, originOf(name, number, label), warn);
    } catch {
      return [];
    }
  });
}

function readLine(line: string, name: string, number: number, warn: Warn): KeyEntry[] {
  const row = WIRESHARK_ROW.exec(line);
  if (row) return parseKey(row[1].replaceAll("\\x22", '"'), originOf(name, number, row[2]), warn);
  const [, bare, comment] = /^(.*?)(?:\s+(?:#|\/\/)\s*(.*))?$/.exec(line) ?? [];
  // In a table, a key and the number in the next cell must not be run together into an install code.
  const cells = /[,;\t]/.test(bare) && !/[[{]/.test(bare) ? keysInside(bare, name, number, warn) : [];
  if (cells.length > 0) return cells;
  const first = LABEL_FIRST.exec(bare);
  const last = LABEL_LAST.exec(bare);
  const readings = [[bare, comment], first && [first[2], first[1]], last && [last[1], last[2]]].filter(
    (reading) => reading !== null,
  );
  let firstError: unknown;
  for (const [spelling, label] of readings) {
    try {
      const keys = parseKey(spelling, originOf(name, number, label), warn);
      // A cell or a word of 16 characters is no key where the line has one in hex.
      if (!keys[0].origin.endsWith(", as text") || bare.search(KEY_IN_LINE) < 0) return keys;
    } catch (error) {
      firstError ??= error;
    }
  }
  const inside = keysInside(bare, name, number, warn);
  if (inside.length > 0) return inside;
  throw firstError ?? new KeyError(`${originOf(name, number, undefined)} holds no key`);
}

/** A table's first line names its columns. */
const isHeading = (line: string): boolean => /[,;\t|]/.test(line) && !/\d{2}/.test(line);

export function readKeyList(text: string, name: string, warn: Warn): KeyMaterial {
  const lines = text
    .split("\n")
    .map((line, index) => ({ line: line.trim().slice(0, LONGEST_LINE), number: index + 1 }))
    .filter(({ line }) => !/^(#|\/\/|sep=.$|[,;\s|:-]*$)/.test(line));
  const keys: KeyEntry[] = [];
  const faults: string[] = [];
  for (const { line, number } of lines.length > 1 && isHeading(lines[0].line) ? lines.slice(1) : lines) {
    try {
      keys.push(...readLine(line, name, number, warn));
    } catch (error) {
      if (!(error instanceof KeyError)) throw error;
      faults.push(error.message);
    }
  }
  if (keys.length > 0) {
    for (const fault of faults.slice(0, 3)) warn(fault);
    if (faults.length > 3) warn(`${name}: ${faults.length - 3} more lines hold no key`);
    return { keys, addresses: [] };
  }
  if (lines.length === 0) throw new KeyError(`${name} holds no key: it is empty, or only comments`);
  try {
    // One key, written as an array over several lines.
    return {
      keys: parseKey(
        lines
          .slice(0, 64)
          .map(({ line }) => line)
          .join("\n"),
        name,
        warn,
      ),
      addresses: [],
    };
  } catch {
    throw new KeyError(faults[0]);
  }
}
