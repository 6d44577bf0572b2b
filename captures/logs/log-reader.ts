// Reads a gateway's log: finds each dialect's lines in it, and pushes the messages that they tell of as frames.
import { NotCaptureError } from "../capture-error.ts";
import { counted, grouped } from "../counts.ts";
import { DELIVERIES, LogNote } from "../frame.ts";
import type { FrameOutput, Sniffer } from "../frame-output.ts";
import { beginFrame } from "../links/unwrapper.ts";
import { DIALECTS } from "./dialects.ts";
import type { Entry } from "./entry.ts";
import { detached } from "./fields.ts";
import { COORDINATOR, type LogDialect } from "./message.ts";
import { LONGEST_MESSAGE_CHARACTERS, type LogRecord, Records, readingsOf, STAMP_WITHIN_CHARACTERS } from "./records.ts";
import { FIRST_MADE_UP_ADDRESS, Roster } from "./roster.ts";
import { bestStamp, findStamp, LogClock, type Stamp } from "./times.ts";
import { HeldTranscript } from "./transcript.ts";
import { wrapMessage, wrapNetworkCommand } from "./wrap.ts";

const KINDS = DIALECTS.flatMap((dialect) =>
  dialect.kinds.map((kind) => ({ dialect, kind, begins: new RegExp(`^(?:${kind.marker.source})`) })),
);
/** Most places in a line are ruled out before any marker is tried. A paste may lose the space after the level. */
const WORD_START = String.raw`(?![\d\s,:.])(?:(?<![a-z])|(?<=debug|info|warn|trace))`;
const ANY_MARKER = new RegExp(`${WORD_START}(?:${KINDS.map(({ kind }) => kind.marker.source).join("|")})`, "g");
/** What Zigbee2MQTT publishes may be its own log, which would then be read twice. */
const REPUBLISHED = /MQTT (?:publish|message)/;
const PREFIX_CHARACTERS = 400;
const UNREAD_SHOWN = 3;
const EXCERPT_CHARACTERS = 60;

function findMarker(text: string, from = 0): RegExpExecArray | null {
  ANY_MARKER.lastIndex = from;
  return ANY_MARKER.exec(text);
}

const kindsByMarker = new Map<string, (typeof KINDS)[number]>();
const MOST_MARKERS_KEPT = 10_000;

function kindOf({ 0: marker }: RegExpExecArray): (typeof KINDS)[number] {
  let found = kindsByMarker.get(marker);
  if (found === undefined) {
    found = KINDS.find(({ begins }) => begins.test(marker)) as (typeof KINDS)[number];
    if (kindsByMarker.size < MOST_MARKERS_KEPT) kindsByMarker.set(detached(marker), found);
  }
  return found;
}

/** The next time stamp that begins a line which a paste has run on, and is no value inside this one. */
function nextStamp(text: string, from: number): Stamp | undefined {
  let stamp = findStamp(text, from);
  while (stamp && /["'=]/.test(text[stamp.start - 1])) stamp = findStamp(text, stamp.end);
  return stamp;
}

export class LogReader {
  readonly #output: FrameOutput;
  #sniffer: Sniffer | undefined;
  readonly #clock = new LogClock();
  readonly #roster: Roster;
  readonly #transcript: HeldTranscript;
  readonly #records = new Records(
    (text) => findMarker(text) !== null,
    (record) => this.#readRecord(record),
  );
  /** The next made-up sequence number of each sender. */
  readonly #sequences = new Uint8Array(0x10000);
  /** The dialects whose lines were read, and what was noticed of each while none were. */
  readonly #dialects = new Set<LogDialect>();
  readonly #noticed = new Map<LogDialect, { debug: boolean; failedStartLine: number }>();
  readonly #unread = { count: 0, shown: [] as string[] };
  readonly #counts = { rebuilt: 0, headerOnly: 0, empty: 0 };
  #unreadInReading: { dialect: LogDialect; text: string }[] = [];

  constructor(output: FrameOutput) {
    this.#output = output;
    this.#roster = new Roster(output);
    this.#transcript = new HeldTranscript(this.#clock, this.#roster, (entry, isReplyLogged) =>
      this.#push(entry, isReplyLogged),
    );
  }

  /** Whether any line so far has been a gateway's. */
  get isLog(): boolean {
    return this.#dialects.size > 0 || this.#noticed.size > 0;
  }

  get hasMessages(): boolean {
    return this.#sniffer !== undefined || this.#transcript.isHolding;
  }

  read(line: string, number: number): void {
    this.#records.add(line, number);
  }

  /** Pushes all that is held back. */
  flush(): void {
    this.#records.flush();
    this.#transcript.release(true);
  }

  /** Returns the name of the format. */
  finish(): string {
    const output = this.#output;
    if (!this.hasMessages) throw new NotCaptureError(`${output.fileName} is ${this.#whyEmpty()}`);
    for (const message of this.#warnings()) output.warning(message);
    return `${this.#programs()} log`;
  }

  #programs(): string {
    const dialects = this.#dialects.size > 0 && this.hasMessages ? this.#dialects : this.#noticed.keys();
    return [...new Set([...dialects, ...this.#dialects].map(({ name }) => name))].slice(0, 3).join(" and ");
  }

  #readRecord(record: LogRecord): void {
    let unread: { dialect: LogDialect; text: string }[] = [];
    let wasRead = false;
    for (const text of readingsOf(record)) {
      this.#unreadInReading = [];
      wasRead = this.#readLine(text, record);
      if (wasRead || unread.length === 0) unread = this.#unreadInReading;
      if (wasRead) break;
    }
    for (const { dialect, text } of unread) {
      this.#notice(dialect);
      // A run of digits may be a key or a PIN.
      const excerpt = text.slice(0, EXCERPT_CHARACTERS).replace(/[\da-f][\da-f,:]{15,}|\bb['"].*/gi, "…");
      if (this.#unread.count++ < UNREAD_SHOWN)
        this.#unread.shown.push(`line ${record.line}, ${JSON.stringify(excerpt)}`);
    }
    if (!wasRead && record.stamp) this.#clock.notice(record.stamp);
    if (!this.hasMessages) this.#readSigns(record);
    else if (wasRead) this.#transcript.release(false);
  }

  /** A paste may have run many lines into one. True when any was read. */
  #readLine(line: string, record: LogRecord): boolean {
    // Lines with times that were run together show where each begins. Only the others need searching for more markers.
    const isStamped = record.stamp !== undefined && record.pieces.length === 1;
    const head = isStamped ? line.slice(0, STAMP_WITHIN_CHARACTERS) : "";
    if (REPUBLISHED.test(head) && nextStamp(line, STAMP_WITHIN_CHARACTERS) === undefined) return false;
    let wasRead = false;
    let start = 0;
    let stamp: Stamp | undefined;
    for (let found = findMarker(line); found !== null; ) {
      const at = found.index;
      // The first marker may lie many lines in. The stamp found after a marker still stands while it lies ahead.
      if (start === 0 && at > STAMP_WITHIN_CHARACTERS) stamp = nextStamp(line, STAMP_WITHIN_CHARACTERS);
      if (start === 0 || (stamp && stamp.start < at)) {
        for (; stamp && stamp.start < at; stamp = nextStamp(line, stamp.end)) start = stamp.start;
        stamp = nextStamp(line, at + found[0].length);
      }
      const { dialect, kind } = kindOf(found);
      const lineEnd = Math.max(at + found[0].length, stamp?.start ?? line.length);
      const next = findMarker(line, kind.quotes || isStamped ? lineEnd : at + found[0].length);
      const end = Math.min(lineEnd, next?.index ?? lineEnd, at + LONGEST_MESSAGE_CHARACTERS);
      const prefix = line.slice(start, Math.min(at, start + PREFIX_CHARACTERS));
      if (!REPUBLISHED.test(prefix)) {
        const time = bestStamp(prefix);
        if (time) this.#clock.advance(time);
        const text = line.slice(at, end).trimEnd();
        this.#transcript.kind = kind;
        const isRead =
          kind.read(text, this.#transcript, prefix) ||
          (text.includes('\\"') && kind.read(text.replace(/\\(["\\])/g, "$1"), this.#transcript, prefix));
        if (isRead) this.#dialects.add(dialect);
        else this.#unreadInReading.push({ dialect, text });
        wasRead ||= isRead;
      }
      start = end;
      found = next;
    }
    return wasRead;
  }

  #notice(dialect: LogDialect): { debug: boolean; failedStartLine: number } {
    const noticed = this.#noticed.get(dialect) ?? { debug: false, failedStartLine: 0 };
    this.#noticed.set(dialect, noticed);
    return noticed;
  }

  #readSigns({ pieces, line }: LogRecord): void {
    const text = pieces.join("\n").slice(0, PREFIX_CHARACTERS);
    for (const dialect of DIALECTS) {
      const { signs } = dialect;
      if (!signs || !(this.#noticed.has(dialect) || signs.program.test(text))) continue;
      const noticed = this.#notice(dialect);
      noticed.debug ||= signs.debug?.test(text) === true;
      if (signs.failedStart?.test(text)) noticed.failedStartLine ||= line;
    }
  }

  #whyEmpty(): string {
    const what = `a${/^[aeiou]/i.test(this.#programs()) ? "n" : ""} ${this.#programs()} log`;
    if (this.#unread.count > 0) return `${what}, but ${this.#describeUnread()}`;
    const [dialect] = [...this.#noticed.keys(), ...this.#dialects];
    const { debug, failedStartLine } = this.#notice(dialect);
    const empty = `${what} with no Zigbee messages in it`;
    if (failedStartLine > 0) return `${empty}: line ${failedStartLine} says that it could not start its radio`;
    if (debug) return `${empty}: debug logging is on, but nothing was sent or received while it ran`;
    return dialect.signs ? `${empty}: ${dialect.signs.advice}` : empty;
  }

  #describeUnread(): string {
    const { count, shown } = this.#unread;
    const more = count > shown.length ? `; and ${grouped(count - shown.length)} more` : "";
    const what = count === 1 ? "1 line that looks like a message" : `${grouped(count)} lines that look like messages`;
    return `${what} could not be read: ${shown.join("; ")}${more}`;
  }

  *#warnings(): Generator<string> {
    const { rebuilt, headerOnly, empty } = this.#counts;
    const { madeUp } = this.#roster;
    if (this.#unread.count > 0) yield this.#describeUnread();
    if (this.#records.isTooLongToReverse) yield "the log runs newest first, and is too long to turn round";
    yield* this.#clock.warnings();
    if (rebuilt > 0) yield `the bytes of ${counted(rebuilt, "message")} are rebuilt from the log's decoded text`;
    if (headerOnly > 0) yield `for ${counted(headerOnly, "message")} the log gives the command but not its fields`;
    if (empty > 0) yield `for ${counted(empty, "message")} the log does not give the command`;
    if (madeUp > 0)
      yield `the log gives no short address for ${counted(madeUp, "device")}; those shown, from 0x${FIRST_MADE_UP_ADDRESS.toString(16)} up, are made up`;
  }

  #push(entry: Entry, isReplyLogged: boolean): void {
    const { message, hasHeader } = entry;
    const { lqi = -1, rssi = Number.NaN } = message;
    const peer = this.#roster.addressOf(message.peer);
    const envelope = {
      peer,
      sequence: this.#sequences[message.incoming ? peer : COORDINATOR]++,
      notes:
        LogNote.present |
        (message.rebuilt && hasHeader ? LogNote.rebuilt : 0) |
        (message.unnumbered && hasHeader ? LogNote.unnumbered : 0) |
        (isReplyLogged ? 0 : LogNote.replyUnlogged) |
        DELIVERIES.indexOf(entry.delivery),
    };
    const bytes = entry.isNetworkCommand
      ? wrapNetworkCommand(entry.payload, envelope)
      : wrapMessage(message, entry.payload, envelope);
    const { frame } = this.#output;
    beginFrame(frame, bytes, 0, bytes.length);
    frame.kind = "logged";
    frame.time = entry.time;
    frame.trailer = "none";
    if (lqi >= 0 && lqi <= 255) frame.lqi = lqi;
    if (rssi < 0 && rssi > -128) frame.rssi = rssi;
    if (!hasHeader || message.headerOnly) frame.wireLength++;
    if (!hasHeader) this.#counts.empty++;
    else if (message.headerOnly) this.#counts.headerOnly++;
    else if (message.rebuilt) this.#counts.rebuilt++;
    this.#sniffer ??= this.#output.addSniffer();
    this.#output.pushSettled(this.#sniffer);
  }
}
