// The words in which form.ts says what a definition may hold.
import { nearestName } from "../filter/nearest.ts";
import type { Place } from "./definition-error.ts";
import type { Written } from "./literals.ts";

/** Thrown by a check, and given its file's name further up. */
export class Fault extends Error {
  readonly place: Place;

  constructor(place: Place, reason: string) {
    super(reason);
    this.place = place;
  }
}

/** `what` is the key that the value stands under. */
export type Check = (written: Written, what: string) => void;

/** One for each key of a type, so that the compiler notices when the form grows. */
export type Checks<Type> = Record<keyof Required<Type>, Check>;

export const holds =
  (wanted: string, test: (value: unknown) => boolean): Check =>
  ({ value, place }, what) => {
    if (!test(value)) throw new Fault(place, `${what} must be ${wanted}`);
  };

const LONGEST_TEXT = 200;
const CONTROL = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/u;

export const text = holds(
  `text of up to ${LONGEST_TEXT} characters, with no control characters`,
  (value) => typeof value === "string" && value.length <= LONGEST_TEXT && !CONTROL.test(value),
);
export const number = holds("a number", Number.isFinite);
export const mark = holds("true, or left out", (value) => value === true);

export const isWithin = (value: unknown, least: number, most: number): boolean =>
  Number.isInteger(value) && (value as number) >= least && (value as number) <= most;

export const upTo = (most: number): Check =>
  holds(`a whole number from 0 to 0x${most.toString(16)}`, (value) => isWithin(value, 0, most));

export const allOf =
  (...checks: Check[]): Check =>
  (written, what) => {
    for (const check of checks) check(written, what);
  };

function advice(wrong: string, right: readonly string[]): string {
  const nearest = nearestName(wrong, right);
  return nearest === undefined ? `: there are ${right.join(", ")}` : `. Did you mean ${nearest}?`;
}

export const oneOf =
  (choices: readonly string[]): Check =>
  ({ value, place }, what) => {
    if (typeof value !== "string") throw new Fault(place, `${what} must be text, such as "${choices[0]}"`);
    if (!choices.includes(value)) throw new Fault(place, `${what} cannot be "${value}"${advice(value, choices)}`);
  };

export const listOf =
  (element: Check): Check =>
  ({ value, members, place }, what) => {
    if (!Array.isArray(value)) throw new Fault(place, `${what} must be a list: [ … ]`);
    for (const member of members?.values() ?? []) element(member, `each of ${what}`);
  };

export const oneOrList =
  (element: Check): Check =>
  (written, what) =>
    (Array.isArray(written.value) ? listOf(element) : element)(written, what);

/** Chooses by whether the value is an object. */
export const shortOrFull =
  (short: Check, full: Check): Check =>
  (written, what) =>
    (written.members ? full : short)(written, what);

function membersOf({ value, members, place }: Written, what: string): Map<string, Written> {
  if (members === undefined || Array.isArray(value)) throw new Fault(place, `${what} must be an object: { … }`);
  return members;
}

export const tableOf =
  (wantedKey: string, isKey: (key: string) => boolean, entry: Check): Check =>
  (written, what) => {
    for (const [key, member] of membersOf(written, what)) {
      if (!isKey(key)) throw new Fault(member.keyPlace ?? member.place, `each key of ${what} must be ${wantedKey}`);
      entry(member, /^\d/.test(key) ? `each of ${what}` : key);
    }
  };

export const objectOf =
  <Type>(noun: string, checks: Checks<Type>, ...required: (keyof Type & string)[]): Check =>
  (written, what) => {
    const members = membersOf(written, what);
    for (const [key, member] of members) {
      if (!Object.hasOwn(checks, key))
        throw new Fault(member.keyPlace ?? member.place, `${noun} has no "${key}"${advice(key, Object.keys(checks))}`);
      checks[key as keyof Type](member, key);
    }
    const missing = required.find((key) => !members.has(key));
    if (missing !== undefined) throw new Fault(written.keyPlace ?? written.place, `${noun} needs its "${missing}"`);
  };
