// The times that logs begin their lines with, as programs and browsers' locales write them.

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const DAY_S = 86_400;
const ZONE_STEP_S = 900;
const LARGEST_ZONE_S = DAY_S;
/** For logs that give none. A leap year, so that any date exists. */
const ASSUMED_YEAR = 2000;
/** The longest date, with what parts it from its time. */
const DATE_CHARACTERS = 28;

/** `10:00:00`, but not part of an IEEE address. Finnish and Danish write `10.00.00`, Canadian French `10 h 00 min 00 s`. */
const CLOCK =
  /(?<![\d.]|\b[\da-f]{2}:)(\d\d?)(?::(\d\d):(\d\d)|(?<=(?:\d{4},?|klo) \d\d?)\.(\d\d)\.(\d\d)| h (\d\d) min (\d\d) s)(?:[.,](\d{1,9})|:(\d{3}))?(?!\d|:[\da-f]{2}\b)(?: ?([ap])\.? ?m\b\.?)?(Z(?![a-z])|[+-]\d\d:?\d\d\b)?/gi;
const BETWEEN = String.raw`\.?(?: ?г\.)?(?:T|,? {1,2}(?:klo |-- ?|- )?|_)(上午|下午|오전 |오후 |午前|午後)?$`;
const YEAR_FIRST = new RegExp(String.raw`(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)${BETWEEN}`);
const YEAR_LAST = new RegExp(String.raw`(?<!\d)(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)${BETWEEN}`);
const MONTH_NAME = new RegExp(
  String.raw`(?:(\d\d?)[ -])?\b(${MONTHS.join("|")})[a-z]{0,6}\.?(?:[ -]{1,2}(\d\d?)\b,?)?(?:[ -](\d{4}))?${BETWEEN}`,
  "i",
);

export interface Stamp {
  /** Where it lies in its line. */
  start: number;
  end: number;
  /** NaN where the line has none. */
  year: number;
  month: number;
  day: number;
  /** Day and month may be the other way round. */
  ambiguous: boolean;
  /** It is written as in the United States: with slashes, and AM or PM in capitals. */
  american: boolean;
  /** Since midnight. */
  seconds: number;
  hasFraction: boolean;
  /** Seconds east of UTC. */
  zone: number | undefined;
}

/** Far quicker to look for than a clock. */
const MAY_BE_CLOCK = /:\d\d:\d\d|\.\d\d\.\d\d| h \d\d min/g;
/** As far as `CLOCK` may look past what it takes. */
const CHARACTERS_AFTER_CLOCK = 7;
let latest: { beginning: string; stamp: Stamp } | undefined;

/** The first time stamp whose clock begins in `text` at or after `from`. */
export function findStamp(text: string, from = 0): Stamp | undefined {
  // Many lines in a row begin alike, up to the end of their time and a little beyond.
  if (from === 0 && latest !== undefined && text.startsWith(latest.beginning)) return latest.stamp;
  MAY_BE_CLOCK.lastIndex = from;
  const hint = MAY_BE_CLOCK.exec(text);
  if (!hint) return undefined;
  CLOCK.lastIndex = Math.max(from, hint.index - 2);
  const clock = CLOCK.exec(text);
  if (!clock) return undefined;
  const stamp = stampOf(clock, text);
  const length = stamp.end + CHARACTERS_AFTER_CLOCK;
  if (from === 0 && length <= text.length) latest = { beginning: text.slice(0, length), stamp };
  return stamp;
}

function stampOf(clock: RegExpExecArray, text: string): Stamp {
  const [whole, hours, , , , , , , decimals, milliseconds, half, zone] = clock;
  const fraction = decimals ?? milliseconds;
  const minutes = Number(clock[2] ?? clock[4] ?? clock[6]);
  const seconds = Number(clock[3] ?? clock[5] ?? clock[7]);
  const stamp: Stamp = {
    start: clock.index,
    end: clock.index + whole.length,
    year: Number.NaN,
    month: Number.NaN,
    day: Number.NaN,
    ambiguous: false,
    american: false,
    seconds: 0,
    hasFraction: fraction !== undefined,
    zone: zone === undefined ? undefined : offsetOf(zone),
  };
  const word = readDate(stamp, text.slice(Math.max(0, clock.index - DATE_CHARACTERS), clock.index), half);
  const isAfternoon = half ? half.toLowerCase() === "p" : /下|후|後/.test(word ?? "");
  const hour = half || word ? (Number(hours) % 12) + (isAfternoon ? 12 : 0) : Number(hours);
  stamp.seconds = hour * 3600 + minutes * 60 + seconds + (fraction ? Number(`0.${fraction}`) : 0);
  return stamp;
}

function offsetOf(zone: string): number {
  if (zone.length === 1) return 0;
  return (zone[0] === "-" ? -1 : 1) * (Number(zone.slice(1, 3)) * 3600 + Number(zone.slice(-2)) * 60);
}

/** Fills in the date that `before` ends with, and returns the word for morning or afternoon if that has one. */
function readDate(stamp: Stamp, before: string, half: string | undefined): string | undefined {
  if (before.length < 6) return undefined;
  let date = YEAR_FIRST.exec(before);
  if (date) [stamp.year, stamp.month, stamp.day] = [Number(date[1]), Number(date[2]), Number(date[3])];
  else {
    date = YEAR_LAST.exec(before);
    if (date) {
      [stamp.day, stamp.month] = [Number(date[1]), Number(date[3])];
      stamp.year = Number(date[4]) + (date[4].length === 2 ? 2000 : 0);
      // No locale puts the month first between dots.
      stamp.ambiguous = date[2] !== ".";
      stamp.american = date[2] === "/" && (half === "A" || half === "P");
    } else {
      date = MONTH_NAME.exec(before);
      if (!date || !(date[3] ?? date[1])) return undefined;
      [stamp.year, stamp.day] = [Number(date[4]), Number(date[3] ?? date[1])];
      stamp.month = MONTHS.indexOf(date[2].toLowerCase()) + 1;
    }
  }
  stamp.start -= date[0].length;
  return date.at(-1);
}

/** Docker, journald and syslog put their own time before the program's. */
export function bestStamp(prefix: string): Stamp | undefined {
  const rank = ({ year, day, hasFraction }: Stamp): number => (day ? 4 : 0) + (hasFraction ? 2 : 0) + (year ? 1 : 0);
  let best = findStamp(prefix);
  for (let next = best, count = 0; next !== undefined && count < 2; count++) {
    next = findStamp(prefix, next.end);
    if (next && best && rank(next) > rank(best)) best = next;
  }
  return best;
}

/** Above 0 if `later` is later than `earlier`, below if it is earlier, and 0 where that cannot be told yet. */
export function stepBetween(earlier: Stamp, later: Stamp): number {
  const step = later.seconds - earlier.seconds;
  if (Number.isNaN(earlier.day + later.day)) return Math.abs(step) < DAY_S / 2 ? step : 0;
  if (earlier.day === later.day && earlier.month === later.month) return step;
  return earlier.ambiguous ? 0 : later.year - earlier.year || later.month - earlier.month || later.day - earlier.day;
}

/** Follows a log's time from stamp to stamp. One with no zone is this computer's, so that it is shown as the log has it. */
export class LogClock {
  /** Unix seconds. While `isAmbiguous`, this is by the day first, and `timeByMonthFirst` the other reading. */
  time = 0;
  timeByMonthFirst = 0;
  #order: "day" | "month" | undefined;
  #sawAmbiguous = false;
  #seemsAmerican = false;
  #wasGuessed = false;
  #contradicted = false;
  #precision: "none" | "seconds" | "finer" = "none";
  #hasDate = false;
  #hasYear = false;
  #beganZoned: boolean | undefined;
  #shift: number | undefined;
  #advancedTo: Stamp | undefined;
  #previous: Stamp | undefined;
  #year = ASSUMED_YEAR;
  #month = 1;
  #day = 1;

  get isAmbiguous(): boolean {
    return this.#sawAmbiguous && this.#order === undefined;
  }

  get isMonthFirst(): boolean {
    return this.#order === "month";
  }

  get hasTimes(): boolean {
    return this.#precision !== "none";
  }

  /** Decides between day and month on what has been seen, as no more can be waited for. */
  settle(): void {
    if (!this.isAmbiguous) return;
    this.#order = this.#seemsAmerican ? "month" : "day";
    this.#wasGuessed = !this.#seemsAmerican;
    if (this.isMonthFirst) this.time = this.timeByMonthFirst;
  }

  /** For a line that holds no message: its date may still tell day from month. */
  notice(stamp: Stamp): void {
    if (!stamp.ambiguous) return;
    this.#sawAmbiguous ||= stamp.day !== stamp.month;
    this.#seemsAmerican ||= stamp.american;
    const proven = stamp.day > 12 ? "day" : stamp.month > 12 ? "month" : undefined;
    this.#contradicted ||= proven !== undefined && (this.#order ?? proven) !== proven;
    this.#order ??= proven ?? orderByStep(this.#previous, stamp);
    this.#previous = stamp;
  }

  advance(stamp: Stamp): void {
    const previous = this.#previous;
    if (stamp === this.#advancedTo) return;
    this.#advancedTo = stamp;
    this.notice(stamp);
    this.#previous = stamp;
    if (this.#precision !== "finer") this.#precision = stamp.hasFraction ? "finer" : "seconds";
    if (stamp.day) {
      this.#year = stamp.year || this.#year + (this.#month === 12 && stamp.month === 1 ? 1 : 0);
      const swaps = stamp.ambiguous && (stamp.month > 12 || (this.isMonthFirst && stamp.day <= 12));
      [this.#month, this.#day] = swaps ? [stamp.day, stamp.month] : [stamp.month, stamp.day];
      this.#hasDate = true;
      this.#hasYear ||= stamp.year > 0;
    } else if (previous && stamp.seconds < previous.seconds - DAY_S / 2) this.#day++;
    const time = unixTime(this.#year, this.#month, this.#day, stamp);
    this.time = time + this.#shiftOf(stamp, time);
    this.timeByMonthFirst = this.isAmbiguous ? unixTime(this.#year, this.#day, this.#month, stamp) : this.time;
  }

  /**
   * Older Zigbee2MQTT mixes its own local times with its library's in UTC, and the log may come from any zone. The kind of
   * time that comes second is moved by whole quarters of an hour to agree with the first.
   */
  #shiftOf({ zone }: Stamp, time: number): number {
    this.#beganZoned ??= zone !== undefined;
    if (this.#beganZoned === (zone !== undefined)) return 0;
    const zones = Math.round((this.time - time) / ZONE_STEP_S);
    if (Math.abs(zones) * ZONE_STEP_S <= LARGEST_ZONE_S) this.#shift ??= zones * ZONE_STEP_S;
    return this.#shift ?? 0;
  }

  *warnings(): Generator<string> {
    if (!this.hasTimes) {
      yield "the log's lines have no times that can be read";
      return;
    }
    if (this.#precision === "seconds") yield "the log's times are whole seconds, so latencies are rough";
    if (!this.#hasDate)
      yield `the log gives the time of day but no date, so it is shown from 1 January ${ASSUMED_YEAR}`;
    else if (!this.#hasYear) yield `the log's dates have no year, so they are shown in ${ASSUMED_YEAR}`;
    if (this.#contradicted) yield "the log's dates have the day first in some lines and the month first in others";
    else if (this.#wasGuessed)
      yield "the log's dates are ambiguous between day and month; the day is taken to come first";
  }
}

/** A log is likelier to pass to another day of the month than to the same day of another month. */
function orderByStep(previous: Stamp | undefined, stamp: Stamp): "day" | "month" | undefined {
  if (!previous?.ambiguous || (previous.day === stamp.day) === (previous.month === stamp.month)) return undefined;
  return previous.month === stamp.month ? "day" : "month";
}

function unixTime(year: number, month: number, day: number, { seconds, zone }: Stamp): number {
  if (zone !== undefined) return Date.UTC(year, month - 1, day) / 1000 + seconds - zone;
  const hour = Math.floor(seconds / 3600);
  return new Date(year, month - 1, day, hour).getTime() / 1000 + (seconds - hour * 3600);
}
