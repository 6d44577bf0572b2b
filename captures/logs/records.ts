// From a file's lines to a log's records: out of JSON, free of colours and curly quotes, joined again where a terminal
// wrapped them, and oldest first.
import { LIMITS } from "../limits.ts";
import { findStamp, type Stamp, stepBetween } from "./times.ts";

/** A record's time stands within this much of its start, after any host, process and level. */
export const STAMP_WITHIN_CHARACTERS = 96;
/** Enough for any message, and for the definitions that Zigbee2MQTT prints after it. */
export const LONGEST_MESSAGE_CHARACTERS = 16_384;
const NARROWEST_TERMINAL_COLUMNS = 40;
/** The order is judged by this many steps in time. */
const ORDER_STEPS = 64;
const ORDER_WITHIN_CHARACTERS = 2 ** 20;

export interface LogRecord {
  /** The number of its first line. */
  line: number;
  /** That line, and those after it that have no time of their own. */
  pieces: string[];
  stamp: Stamp | undefined;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: a terminal's colours begin with an escape
const COLOURS_AND_MARKS = /\x1b\[[\d;]{0,20}m|[\u200e\ufeff]/g;
const NEEDS_TIDYING = /[\x1b\u00a0\u202f\u2018\u2019\u201c\u201d\u200e\ufeff]|&quot;/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
const IN_JSON = /^\s*\{.{0,400}?"(?:message|log|msg|MESSAGE)": ?"/;

function tidied(line: string): string {
  const text = IN_JSON.test(line) ? outOfJson(line) : line;
  if (!NEEDS_TIDYING.test(text)) return text;
  return text
    .replace(COLOURS_AND_MARKS, "")
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/[\u2018\u2019]|&#(?:39|x27);/g, "'")
    .replace(/[\u201c\u201d]|&quot;/g, '"')
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");
}

/** Zigbee2MQTT's `log_console_json`, Docker's json-file, journald's JSON. */
function outOfJson(line: string): string {
  try {
    const { message, log, msg, MESSAGE, timestamp, time, level } = JSON.parse(line.replace(/,\s*$/, ""));
    const text = message ?? log ?? msg ?? MESSAGE;
    if (typeof text !== "string") return line;
    const inner = IN_JSON.test(text) ? outOfJson(text) : text.trimEnd();
    const before = [timestamp ?? time, typeof level === "string" ? `${level}:` : undefined];
    return [...before.filter((part) => typeof part === "string"), inner].join(" ");
  } catch {
    return line;
  }
}

/** The ways in which a record's pieces may have been one line, the likeliest first. */
export function* readingsOf({ pieces }: LogRecord): Generator<string> {
  const [first] = pieces;
  if (pieces.length > 1) {
    let full = 1;
    while (full < pieces.length - 1 && pieces[full].length === first.length) full++;
    const isCutAtMargin = first.length >= NARROWEST_TERMINAL_COLUMNS && pieces[full].length <= first.length;
    if (isCutAtMargin) yield pieces.slice(0, full + 1).join("");
    yield pieces.join(" ");
    yield pieces.join("");
  }
  yield first;
}

export class Records {
  /** The log runs newest first, and is too long to turn round. */
  isTooLongToReverse = false;
  readonly #hasMarker: (text: string) => boolean;
  readonly #take: (record: LogRecord) => void;
  #open: LogRecord | undefined;
  #openCharacters = 0;
  #openHasMarker: boolean | undefined;
  /** Undefined once the log is known to run forwards. */
  #held: LogRecord[] | undefined = [];
  #heldCharacters = 0;
  #lastStamp: Stamp | undefined;
  #forwards = 0;
  #backwards = 0;

  constructor(hasMarker: (text: string) => boolean, take: (record: LogRecord) => void) {
    this.#hasMarker = hasMarker;
    this.#take = take;
  }

  add(untidy: string, line: number): void {
    const text = tidied(untidy);
    const stamp = findStamp(text.length > STAMP_WITHIN_CHARACTERS ? text.slice(0, STAMP_WITHIN_CHARACTERS) : text);
    const open = this.#open;
    if (open !== undefined && stamp === undefined && this.#continues(open, text)) {
      open.pieces.push(text);
      this.#openCharacters += text.length;
      return;
    }
    this.#close();
    this.#open = { line, pieces: [text], stamp };
    this.#openCharacters = text.length;
    this.#openHasMarker = undefined;
  }

  /** Passes on all that is held. */
  flush(): void {
    this.#close();
    this.#release(this.#runsBackwards);
  }

  #continues(open: LogRecord, text: string): boolean {
    if (this.#openCharacters > LONGEST_MESSAGE_CHARACTERS || /^\s+(?:at |File ")/.test(text)) return false;
    const { pieces } = open;
    const isAtMargin = pieces.length > 1 && pieces[pieces.length - 1].length === pieces[0].length;
    if (isAtMargin || !this.#hasMarker(text)) return true;
    this.#openHasMarker ||= this.#hasMarker(open.pieces.join(""));
    return !this.#openHasMarker && open.stamp !== undefined;
  }

  get #runsBackwards(): boolean {
    return this.#backwards > 2 * this.#forwards;
  }

  #close(): void {
    const record = this.#open;
    this.#open = undefined;
    if (record === undefined) return;
    if (this.#held === undefined) {
      this.#take(record);
      return;
    }
    this.#held.push(record);
    this.#heldCharacters += this.#openCharacters + STAMP_WITHIN_CHARACTERS;
    const step = record.stamp && this.#lastStamp ? stepBetween(this.#lastStamp, record.stamp) : 0;
    this.#lastStamp = record.stamp ?? this.#lastStamp;
    if (step > 0) this.#forwards++;
    else if (step < 0) this.#backwards++;
    const isJudged = this.#forwards + this.#backwards >= ORDER_STEPS || this.#heldCharacters > ORDER_WITHIN_CHARACTERS;
    this.isTooLongToReverse = this.#runsBackwards && this.#heldCharacters > LIMITS.reversedLogBytes;
    if (isJudged && (!this.#runsBackwards || this.isTooLongToReverse)) this.#release(false);
  }

  #release(reversed: boolean): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const record of reversed ? held.reverse() : held) this.#take(record);
  }
}
