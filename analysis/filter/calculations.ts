// What slices, arithmetic and functions make of single values.
import type { FieldValue } from "../../dissectors/field.ts";
import { bytesOfHex, hexOf } from "../../dissectors/notation.ts";
import { wholeValue } from "./constants.ts";
import { magnitudeOf, textOf } from "./operand.ts";
import type { Arithmetic, ByteRange } from "./syntax.ts";

export type Calculation = (left: FieldValue, right: FieldValue) => FieldValue | undefined;

/** `cut` gives the hex of a stretch of the `size` bytes. As in Wireshark, a slice that does not fit is empty. */
export function sliceOf(ranges: ByteRange[], size: number, cut: (start: number, end: number) => string): string {
  let hex = "";
  for (const { first, length, last } of ranges) {
    const start = first < 0 ? size + first : first;
    const end = length !== undefined ? start + length : last === undefined ? size : (last < 0 ? size : 0) + last + 1;
    if (start < 0 || end > size || end <= start) return "";
    hex += cut(start, end);
  }
  return hex;
}

export function maskBytes(left: FieldValue, right: FieldValue): string {
  const bytes = bytesOfHex(textOf(left));
  const mask = bytesOfHex(textOf(right));
  return hexOf(bytes.subarray(0, mask.length).map((byte, index) => byte & mask[index]));
}

const OF_WHOLES: Record<Arithmetic, (left: bigint, right: bigint) => bigint> = {
  "&": (left, right) => left & right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

const OF_NUMBERS: Record<Arithmetic, (left: number, right: number) => number> = {
  "&": (left, right) => left & right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

const isWhole = (value: number | bigint): boolean => typeof value === "bigint" || Number.isInteger(value);

/** Division drops the remainder unless `exact`, which is for quantities. By zero it has no result. */
export function arithmetic(operator: Arithmetic, exact: boolean): Calculation {
  const calculate = OF_NUMBERS[operator];
  const divides = operator === "/" || operator === "%";
  const largest = operator === "&" ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
  return (leftValue, rightValue) => {
    const left = magnitudeOf(leftValue);
    const right = magnitudeOf(rightValue);
    if (divides && right === 0) return undefined;
    const wholes = isWhole(left) && isWhole(right);
    if (wholes && (left > largest || right > largest || left < -largest || right < -largest))
      return wholeValue(OF_WHOLES[operator](BigInt(left), BigInt(right)));
    const result = calculate(Number(left), Number(right));
    if (Number.isNaN(result)) return undefined;
    return wholes && !exact ? Math.trunc(result) : result;
  };
}
