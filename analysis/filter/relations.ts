// How one value relates to another.
import { RE2JS } from "re2js";
import type { Field, FieldValue } from "../../dissectors/field.ts";
import { type ByteView, isNumeric, magnitudeOf, textOf } from "./operand.ts";
import type { Relation } from "./syntax.ts";

export type Relate = (left: FieldValue, right: FieldValue) => boolean;

/** Negative, zero or positive; NaN for values that have no order. */
export function orderOf(field: Field): (left: FieldValue, right: FieldValue) => number {
  if (isNumeric(field)) {
    return (left, right) => {
      if (typeof left === "number" && typeof right === "number") return left === right ? 0 : left - right;
      const [first, second] = [magnitudeOf(left), magnitudeOf(right)];
      return first < second ? -1 : first > second ? 1 : first >= second ? 0 : Number.NaN;
    };
  }
  // To Wireshark, the longer of two runs of bytes is the greater.
  const byLength = field.kind === "bytes";
  return (left, right) =>
    (byLength && textOf(left).length - textOf(right).length) || (left < right ? -1 : left > right ? 1 : 0);
}

export function relate(relation: Exclude<Relation, "matches">, field: Field): Relate {
  const order = orderOf(field);
  switch (relation) {
    case "==":
    case "===":
      return (left, right) => left === right;
    case "!=":
    case "!==":
      return (left, right) => left !== right;
    case "<":
      return (left, right) => order(left, right) < 0;
    case "<=":
      return (left, right) => order(left, right) <= 0;
    case ">":
      return (left, right) => order(left, right) > 0;
    case ">=":
      return (left, right) => order(left, right) >= 0;
    case "contains":
      return field.kind === "text"
        ? (left, right) => right !== "" && textOf(left).includes(textOf(right))
        : hexContains;
  }
}

function hexContains(whole: FieldValue, part: FieldValue): boolean {
  const hex = textOf(whole);
  let at = hex.indexOf(textOf(part));
  while (at % 2 === 1) at = hex.indexOf(textOf(part), at + 1);
  return at >= 0 && part !== "";
}

export function viewContains({ bytes, start, end }: ByteView, part: Uint8Array): boolean {
  const { length, 0: first } = part;
  for (let at = start; at + length <= end; at++) {
    if (bytes[at] !== first) continue;
    let same = 1;
    while (same < length && bytes[at + same] === part[same]) same++;
    if (same === length) return true;
  }
  return false;
}

/** Matching takes at most this many steps for each character. */
const LARGEST_PROGRAM = 2000;

/**
 * A test that ignores case, as Wireshark's does, and takes time in proportion to the text whatever the pattern.
 * Returns the reason when the pattern is wrong.
 */
export function compilePattern(pattern: string): ((text: string) => boolean) | string {
  try {
    const compiled = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
    if (compiled.programSize() > LARGEST_PROGRAM) return "the pattern is too large";
    return (text) => compiled.test(text);
  } catch (error) {
    if (/\(\?<?[=!]|\\[1-9]/.test(pattern))
      return "a pattern cannot look around or refer back to a group, as that can take for ever";
    return `the pattern is wrong: ${(error as Error).message.replace(/^error parsing regexp: |\(\?i\)/g, "")}`;
  }
}
