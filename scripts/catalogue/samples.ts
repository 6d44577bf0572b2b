// Works out what a value means from what a converter makes of samples. Only what all the samples confirm is kept:
//
//   179 → {local_temperature: 17.9}, 1000 → 100, 65531 → -0.5      LocalTemperature: × 0.1, from the low 16 bits
//   0 → {preset: "auto"}, 1 → "manual", 2 → nothing                Preset: 0 Auto, 1 Manual
//   100 → {delay: 100}, 1000 → 940                                 Delay: no scale fits, so it has only its name
import type { DataTypeName, Meaning, Names } from "../../dissectors/define.ts";
import type { Expose } from "./converters.ts";

export type Sample = number | boolean | Buffer;
export type Result = Record<string, unknown>;
export type Convert = (sample: Sample) => Promise<Result>;

export interface Learnt extends Meaning {
  /** The converter's own word for it, or several for a value that packs several. */
  keys: string[];
  /** Set where the samples show how the value is read. */
  type?: DataTypeName;
}

export interface Subject {
  convert: Convert;
  expose(key: string): Expose | undefined;
  /** The key that a table gives it, which goes before whatever else the converters change because of it. */
  key?: string | null;
  /** The range of its type. */
  least: number;
  most: number;
  /** Whether true and false, or bytes, may arrive in place of a number. */
  mayBeOther: boolean;
}

const SMALL = [0, 1, 2, 3, 10, 37, 64, 100];
const LARGE = [179, 254, 500, 1000, 2345, 4091, 5000, 29_251, 40_000, 100_000, 1_234_567];
const NEGATIVE = [-5, -123];
/** The same, as products send them that fill only 16 bits. */
const WRAPPED = NEGATIVE.map((value) => value + 0x10000);
/** Above this, converters differ in where they take a 16-bit number to turn negative. */
const LARGEST_UNWRAPPED = 5000;
const BYTES = [3, 1].map((step) => Buffer.from(Array.from({ length: 64 }, (_, index) => 1 + ((step * index) % 7))));

/** An enumeration is followed until this many numbers in a row have no name. */
const LONGEST_GAP = 8;
const MOST_NAMES = 48;
const MOST_KEYS = 3;

/** Undefined for what shows that the converter was given the wrong kind of value. */
function outputOf(value: unknown): unknown {
  if (typeof value === "string" && /^-?\d+\.\d+$/.test(value)) return Number(value);
  const isWrong = typeof value === "string" ? /NaN|undefined|^$/.test(value) : value === null || Number.isNaN(value);
  return isWrong ? undefined : value;
}

/** Bytes that are passed on are told apart by their identity, which saves most of the time. */
const comparable = (output: unknown): unknown =>
  output instanceof Object && !Buffer.isBuffer(output) ? JSON.stringify(output) : output;

/** The keys whose values depend on the sample, the most varied first. */
function varyingKeys(results: Result[], subject: Subject): string[] {
  const keys = [...new Set(results.flatMap(Object.keys))];
  const scores = keys.map((key) => {
    const outputs = results.map((result) => comparable(outputOf(result[key])));
    const count = new Set(outputs).size;
    return { key, count, isShown: count > 1 && keys.length > 1 && subject.expose(key) !== undefined };
  });
  return scores
    .filter(({ count }) => count > 1)
    .sort(
      (a, b) =>
        Number(b.key === subject.key) - Number(a.key === subject.key) ||
        Number(b.isShown) - Number(a.isShown) ||
        b.count - a.count,
    )
    .map(({ key }) => key);
}

const isClose = (expected: number, output: number): boolean =>
  Math.abs(expected - output) < 1e-9 * Math.max(1, Math.abs(expected)) ||
  [1, 2, 3].some((decimals) => Math.abs(Number(expected.toFixed(decimals)) - output) < 1e-9);

type Line = { scale: number; offset: number };
type Points = Map<number, number>;

/** A converter may hold its output within limits. The value before it did so is still the true one. */
function fitsLine(points: [number, number][], { scale, offset }: Line): boolean {
  const outputs = points.map(([, output]) => output);
  const [least, most] = [Math.min(...outputs), Math.max(...outputs)];
  const exact = points.filter(([raw, output]) => isClose(raw * scale + offset, output));
  const isHeld = ([raw, output]: [number, number]): boolean =>
    isClose(Math.min(most, Math.max(least, raw * scale + offset)), output);
  return new Set(exact.map(([, output]) => output)).size >= 4 && points.every(isHeld);
}

function lineThrough(points: [number, number][]): Line | undefined {
  for (let index = points.length - 1; index > 0; index--) {
    const [[fromRaw, from], [toRaw, to]] = [points[index - 1], points[index]];
    for (const digits of [2, 12]) {
      const scale = Number(((to - from) / (toRaw - fromRaw)).toPrecision(digits));
      for (const offset of [0, Number((to - toRaw * scale).toFixed(6))])
        if (scale !== 0 && fitsLine(points, { scale, offset })) return { scale, offset };
    }
  }
  return undefined;
}

function scaleOf(points: Points, { most }: Subject): Omit<Learnt, "keys"> | undefined {
  const among = (raws: number[]): [number, number][] =>
    raws.flatMap((raw): [number, number][] => (points.has(raw) ? [[raw, points.get(raw) as number]] : []));
  const meaning = ({ scale, offset }: Line): Meaning => ({ ...(scale !== 1 && { scale }), ...(offset && { offset }) });
  // A quantity that cannot be negative may be read unsigned.
  const negatives = among(NEGATIVE).filter(([, output]) => output < 0);
  const whole = lineThrough([...negatives, ...among([...SMALL, ...LARGE, ...WRAPPED])]);
  if (whole !== undefined) return meaning(whole);

  const low = lineThrough(among([...SMALL, ...LARGE].filter((raw) => raw <= LARGEST_UNWRAPPED)));
  // Many converters subtract 0xffff, and so are one step out.
  const wraps = ({ scale, offset }: Line): boolean =>
    WRAPPED.every((raw) => Math.abs(((points.get(raw) ?? Number.NaN) - offset) / scale - (raw - 0x10000)) < 1.001);
  if (low !== undefined && wraps(low)) return { ...meaning(low), type: "int16" };
  const lowByte = most > 0xff ? lineThrough(among(SMALL)) : undefined;
  const isMasked = ({ scale, offset }: Line): boolean =>
    among(LARGE).every(([raw, output]) => isClose((raw & 0xff) * scale + offset, output)) && among(LARGE).length > 3;
  return lowByte !== undefined && isMasked(lowByte) ? { ...meaning(lowByte), type: "uint8" } : undefined;
}

/** Tuya's lights count brightness to 1000, which converters round to the ZCL's 254. */
const isThousandths = (points: Points): boolean =>
  [100, 500, 1000].every((raw) => Math.abs((points.get(raw) ?? Number.NaN) - 0.254 * raw) <= 3);

const isWord = (output: unknown): output is string | boolean => ["string", "boolean"].includes(typeof output);

export function wordOf(output: string | boolean): string {
  if (typeof output === "boolean") return output ? "Yes" : "No";
  const words = (/^[A-Z_]{2,}$/.test(output) && !/^(LED|AC|DC|NO|NC)$/.test(output) ? output.toLowerCase() : output)
    .replaceAll("_", " ")
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

async function namesOf(key: string, subject: Subject): Promise<Names | undefined> {
  const at = async (raw: number): Promise<unknown> => outputOf((await subject.convert(raw))[key]);
  const others = [await at(97), await at(113)];
  const fallback = others[0] === others[1] ? others[0] : undefined;
  const shown = subject.expose(key)?.values?.length ?? 0;
  const names: Names = {};
  let count = 0;
  for (let raw = 0, gap = 0; raw <= Math.min(0xff, subject.most) && (gap < LONGEST_GAP || count + 1 < shown); raw++) {
    const output = await at(raw);
    gap++;
    if (!isWord(output) || /unknown.*\d/i.test(String(output))) continue;
    // In `value ? "ON" : "OFF"` the fallback is the name of 1.
    if (output === fallback && (raw > 1 || names[0] === wordOf(output))) continue;
    names[raw] = wordOf(output);
    gap = 0;
    // Such as a number that is put into a sentence.
    if (++count > MOST_NAMES) return undefined;
  }
  return count > 0 ? names : undefined;
}

async function learnNumber(subject: Subject): Promise<Learnt | undefined> {
  const results = new Map<number, Result>();
  const take = async (raws: number[]): Promise<string[]> => {
    for (const raw of raws.filter((each) => each >= subject.least && each <= subject.most))
      results.set(raw, await subject.convert(raw));
    return varyingKeys([...results.values()], subject);
  };
  const [first] = await take(SMALL);
  const isNamed = first !== undefined && [...results.values()].some((result) => isWord(outputOf(result[first])));
  const [key] = isNamed ? [first] : await take([...LARGE, ...NEGATIVE, ...WRAPPED]);
  if (key === undefined) return undefined;

  const points: Points = new Map();
  const special: Names = {};
  for (const [raw, result] of results) {
    const output = outputOf(result[key]);
    if (typeof output === "number") points.set(raw, output);
    else if (isWord(output)) special[raw] = wordOf(output);
  }
  if (points.size === 0) {
    const values = await namesOf(key, subject);
    return { keys: [key], ...(values && { values }) };
  }
  if (Object.keys(special).length > 0) return { keys: [key] };
  const scale = scaleOf(points, subject);
  if (scale === undefined) return { keys: [key], ...(isThousandths(points) && { percentOf: 1000 }) };
  const { unit } = subject.expose(key) ?? {};
  return { keys: [key], ...scale, ...(unit && { unit }) };
}

async function learnBoolean(subject: Subject): Promise<Learnt | undefined> {
  const results = [await subject.convert(false), await subject.convert(true)];
  const [key] = varyingKeys(results, subject);
  const [no, yes] = results.map((result) => outputOf(result[key]));
  if (!isWord(no) || !isWord(yes)) return undefined;
  const isUnchanged = no === false && yes === true;
  return { keys: [key], ...(!isUnchanged && { type: "bool", values: { 0: wordOf(no), 1: wordOf(yes) } }) };
}

async function learnBytes(subject: Subject): Promise<Learnt | undefined> {
  const keys = varyingKeys([await subject.convert(BYTES[0]), await subject.convert(BYTES[1])], subject);
  return keys.length > 0 && keys.length <= MOST_KEYS ? { keys, type: "octstr" } : undefined;
}

/** Undefined when the converters make nothing of it. */
export async function learnMeaning(subject: Subject): Promise<Learnt | undefined> {
  const asNumber = await learnNumber(subject);
  if (!subject.mayBeOther) return asNumber;
  if (asNumber !== undefined && Object.keys(asNumber).length > 1) return asNumber;
  const asBoolean = await learnBoolean(subject);
  if (asBoolean?.values !== undefined) return asBoolean;
  return asNumber ?? asBoolean ?? (await learnBytes(subject));
}
