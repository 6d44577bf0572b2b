// Turns values that zigbee-herdsman has decoded back into their bytes. Each function throws `UNBUILDABLE` where it cannot.
import { ieeeBytes, type Json, littleEndian, two } from "../fields.ts";

const UNBUILDABLE = new Error("The value does not suit its type");

export const Type = {
  none: 0x00,
  boolean: 0x10,
  uint8: 0x20,
  uint16: 0x21,
  uint24: 0x22,
  uint32: 0x23,
  int8: 0x28,
  int16: 0x29,
  single: 0x39,
  double: 0x3a,
  octets: 0x41,
  characters: 0x42,
  longOctets: 0x43,
  longCharacters: 0x44,
  array: 0x48,
  structure: 0x4c,
  set: 0x50,
  bag: 0x51,
  timeOfDay: 0xe0,
  date: 0xe1,
  ieee: 0xf0,
  key: 0xf1,
  unknown: 0xff,
};

/** Sizes of the types that are one integer and lie outside the runs of eight widths. */
const INTEGER_SIZES: Record<number, number> = { 16: 1, 48: 1, 49: 2, 226: 4, 232: 2, 233: 2, 234: 4 };
const DEEPEST_NESTING = 8;

export function fail(): never {
  throw UNBUILDABLE;
}

export const listOf = (value: unknown): Json[] => (Array.isArray(value) ? value.map(Object) : fail());

const isSigned = (type: number): boolean => type >= 0x28 && type <= 0x2f;

function integerSize(type: number): number | undefined {
  return (type >= 0x08 && type <= 0x0f) || (type >= 0x18 && type <= 0x2f) ? (type & 7) + 1 : INTEGER_SIZES[type];
}

export const isAnalog = (type: number): boolean =>
  (type >= 0x20 && type <= 0x2f) || (type >= 0x38 && type <= 0x3a) || (type >= 0xe0 && type <= 0xe2);

/** Wide integers are `[high, low 32 bits]` or hex text until 2024, and decimal text since. */
function wideInteger(value: unknown): bigint {
  if (typeof value === "boolean" || Number.isInteger(value)) return BigInt(value as number);
  if (typeof value === "string" && /^(?:0x[\da-f]{1,16}|-?\d{1,20})$/i.test(value)) return BigInt(value);
  if (!Array.isArray(value) || !value.every(Number.isInteger)) return fail();
  if (value.length === 2) return (BigInt(value[0]) << 32n) + BigInt(value[1]);
  return value.length === 3 ? (BigInt(value[0]) << 48n) + (BigInt(value[1]) << 32n) + BigInt(value[2]) : fail();
}

function integerBytes(type: number, size: number, value: unknown): number[] {
  // "No value" is decoded as NaN, which JSON prints as null.
  if (value === null) return isSigned(type) ? [...Array(size - 1).fill(0), 0x80] : Array(size).fill(0xff);
  // A command is sent with whatever fraction a converter left in it cut off.
  const whole = typeof value === "number" ? Math.trunc(value) : value;
  const least = isSigned(type) ? -(2 ** (8 * size - 1)) : 0;
  if (size <= 4 && typeof whole === "number")
    return whole >= least && whole < 256 ** size ? littleEndian(whole, size) : fail();
  const wide = wideInteger(whole);
  if (wide < BigInt(least) || wide >= 1n << BigInt(8 * size)) fail();
  return Array.from({ length: size }, (_, index) => Number(BigInt.asUintN(8, wide >> BigInt(8 * index))));
}

export const uint8 = (value: unknown): number[] => integerBytes(Type.uint8, 1, value);
export const uint16 = (value: unknown): number[] => integerBytes(Type.uint16, 2, value);

const isBuffer = (value: unknown): boolean => (value as Json | null)?.type === "Buffer";

export function rawBytes(value: unknown): number[] {
  if (typeof value === "string") return [...Buffer.from(value)];
  const data = isBuffer(value) ? (value as Json).data : value;
  return Array.isArray(data) ? data.flatMap(uint8) : fail();
}

/** The narrowest type that holds a value whose own the log does not give. */
export function guessType(value: unknown): number {
  if (typeof value === "boolean") return Type.boolean;
  if (isBuffer(value)) return Type.octets;
  if (typeof value === "string") return Type.characters;
  if (Array.isArray(value))
    return value.length > 0 && value.every((item) => item?.elmType !== undefined) ? Type.structure : Type.array;
  // Lumi's record of tags is typed as a string.
  if (typeof value !== "number") return value === null ? Type.uint8 : Type.characters;
  if (!Number.isSafeInteger(value)) return Type.single;
  let size = 1;
  while (value >= 256 ** size || value < -(256 ** size / 2)) size++;
  return (value < 0 ? Type.int8 : Type.uint8) + size - 1;
}

const withLength = (bytes: number[], size: number): number[] =>
  bytes.length < 256 ** size ? [...littleEndian(bytes.length, size), ...bytes] : fail();

/** zigbee-herdsman drops the types of the tags. An array in their place is a wide integer. */
function lumiTags(tags: Json, depth: number): number[] {
  return Object.entries(tags).flatMap(([tag, given]) => {
    const value = Array.isArray(given) ? Number(wideInteger(given)) : given;
    const type = guessType(value);
    return [...uint8(Number(tag)), type, ...valueBytes(type, value, depth)];
  });
}

function arrayBytes(value: unknown, depth: number): number[] {
  const { elementType, elements = value } = Object(value);
  if (!Array.isArray(elements)) return fail();
  const type = typeof elementType === "number" ? elementType : Math.max(Type.uint8, ...elements.map(guessType));
  return [type, ...two(elements.length), ...elements.flatMap((element) => valueBytes(type, element, depth))];
}

const fieldsOf = (value: unknown, keys: string[]): number[] => keys.flatMap((key) => uint8(Object(value)[key] ?? null));

/** zigbee-herdsman's own types for the lists and odd fields of commands, by its numbers. */
const COMMAND_TYPES: Record<number, (value: unknown) => number[]> = {
  1001: rawBytes,
  1002: (value) => numbers(value, Type.uint16),
  1003: (value) => numbers(value, Type.uint24),
  1004: (value) => numbers(value, Type.uint32),
  1005: (zones) => listOf(zones).flatMap(({ zoneID, zoneStatus }) => [...uint8(zoneID), ...uint16(zoneStatus)]),
  1006: (sets) => listOf(sets).flatMap(sceneFields),
  1007: (transitions) =>
    listOf(transitions).flatMap(({ transitionTime, heatSetpoint, coolSetpoint }) => [
      ...uint16(transitionTime),
      ...numbers(
        [heatSetpoint, coolSetpoint].filter((value) => value !== undefined),
        Type.int16,
      ),
    ]),
  1008: rawBytes,
  // Of a Green Power command's own payload, only what was left undecoded can be had.
  1009: (frame) => (Object.keys(Object(frame)).length === 0 ? [] : rawBytes(Object(frame).raw)),
  1011: (points) =>
    listOf(points).flatMap(({ dp, datatype, data }) => {
      const bytes = rawBytes(data);
      return [...uint8(dp), ...uint8(datatype), ...two(bytes.length).reverse(), ...bytes];
    }),
  1012: (zones) => [
    listOf(zones).length,
    ...listOf(zones).flatMap(({ groupId, zoneNum }) => [...uint16(groupId), ...uint8(zoneNum)]),
  ],
  1013: (value) => integerBytes(Type.uint24, 3, value).reverse(),
};

const numbers = (values: unknown, type: number): number[] =>
  Array.isArray(values) ? values.flatMap((value) => valueBytes(type, value)) : fail();

const COLOUR_CLUSTER = 0x0300;
const COLOUR_SCENE_SIZES = [2, 2, 2, 1, 1, 1, 2, 2];

function sceneFields({ clstId, len, extField }: Json): number[] {
  const values = Array.isArray(extField) ? extField : fail();
  const isWide = (index: number): boolean => clstId === COLOUR_CLUSTER && COLOUR_SCENE_SIZES[index] === 2;
  return [
    ...uint16(clstId),
    ...uint8(len),
    ...values.flatMap((value, index) => (isWide(index) ? uint16(value) : uint8(value))),
  ];
}

export function valueBytes(type: number, value: unknown, depth = 0): number[] {
  if (depth > DEEPEST_NESTING) fail();
  const size = integerSize(type);
  if (size !== undefined) return integerBytes(type, size, value);
  switch (type) {
    case Type.none:
    case Type.unknown:
      return [];
    case Type.single:
    case Type.double: {
      const number = value === null ? Number.NaN : typeof value === "number" ? value : fail();
      return [...new Uint8Array((type === Type.single ? Float32Array : Float64Array).of(number).buffer)];
    }
    case Type.characters:
      if (typeof value === "object" && value !== null && !isBuffer(value) && !Array.isArray(value))
        return withLength(lumiTags(value as Json, depth + 1), 1);
      return withLength(rawBytes(value), 1);
    case Type.octets:
      return withLength(rawBytes(value), 1);
    case Type.longOctets:
    case Type.longCharacters:
      return withLength(rawBytes(value), 2);
    case Type.array:
    case Type.set:
    case Type.bag:
      return arrayBytes(value, depth + 1);
    case Type.structure:
      return [
        ...two(listOf(value).length),
        ...listOf(value).flatMap(({ elmType, elmVal }) => [
          ...uint8(elmType),
          ...valueBytes(elmType as number, elmVal, depth + 1),
        ]),
      ];
    case Type.timeOfDay:
      return fieldsOf(value, ["hours", "minutes", "seconds", "hundredths"]);
    case Type.date:
      return [
        ...uint8(Object(value).year ? Object(value).year - 1900 : null),
        ...fieldsOf(value, ["month", "dayOfMonth", "dayOfWeek"]),
      ];
    case Type.ieee:
      return typeof value === "string" && /^0x[\da-f]{16}$/i.test(value) ? ieeeBytes(value) : fail();
    case Type.key:
      return rawBytes(value);
    default:
      return (COMMAND_TYPES[type] ?? fail)(value);
  }
}

/** Undefined where `build` cannot. */
export function attempt<Result>(build: () => Result): Result | undefined {
  try {
    return build();
  } catch (error) {
    if (error === UNBUILDABLE) return undefined;
    throw error;
  }
}
