import { expect, it } from "vitest";
import { KeyError, parseKey } from "../../../analysis/keys/spellings.ts";
import { hexOf } from "../../../dissectors/notation.ts";

const KEY = "0a1bc2d30405f6f718293a4b5c6d7e8f";
const PAIRS = KEY.match(/../g) as string[];
const NUMBERS = PAIRS.map((pair) => Number.parseInt(pair, 16));
const readings = (text: string, warn?) => parseKey(text, "--key", warn).map(({ bytes }) => hexOf(bytes));

it.each([
  ["plain", KEY],
  ["upper case", KEY.toUpperCase()],
  ["0x", `0x${KEY}`],
  ["colons", PAIRS.join(":")],
  ["dashes", PAIRS.join("-")],
  ["spaces", PAIRS.join(" ")],
  ["groups of four", KEY.replace(/..../g, "$& ")],
  ["colons without leading zeros", NUMBERS.map((number) => number.toString(16)).join(":")],
  ["quotes and white space", `  "${KEY}"\r\n`],
  ["a decimal array", `[${NUMBERS.join(", ")}]`],
  ["decimals with commas", NUMBERS.join(",")],
  ["decimals with spaces", NUMBERS.join(" ")],
  ["a YAML list", NUMBERS.map((number) => `  - ${number}`).join("\n")],
  ["a 0x list", PAIRS.map((pair) => `0x${pair}`).join(", ")],
  ["a C declaration", `static const uint8_t key[16] = {\n ${PAIRS.map((pair) => `0x${pair}u`).join(", ")}, // NWK\n};`],
  ["a Node buffer", `<Buffer ${PAIRS.join(" ")}>`],
  ["a Python byte string", "b'\\n\\x1b\\xc2\\xd3\\x04\\x05\\xf6\\xf7\\x18):K\\\\m~\\x8f'"],
])("reads a key spelt with %s", (_, spelling) => {
  expect(readings(spelling)[0]).toBe(KEY);
});

it("also tries the other byte order", () => {
  expect(parseKey(KEY, "--key")[1]).toMatchObject({ origin: "--key, with its bytes reversed", tentative: true });
  expect(readings(KEY)[1]).toBe("8f7e6d5c4b3a2918f7f60504d3c21b0a");
});

it("reads 16 characters as text, also when they are hex digits", () => {
  expect(readings("ZigBeeAlliance09")[0]).toBe("5a6967426565416c6c69616e63653039");
  expect(readings("0123456789abcdef")[0]).toBe("30313233343536373839616263646566");
});

it("tries two-digit numbers both as hex and as decimal", () => {
  const numbers = "10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25";
  expect(readings(numbers)).toContain("10111213141516171819202122232425");
  expect(readings(numbers)).toContain("0a0b0c0d0e0f10111213141516171819");
});

const CODE = "11223344556677884af7";
const LONG_CODE = "00112233445566778899AABBCCDDEEFF528F";
// As zigbee-herdsman hashes it.
const LONG_CODE_KEY = "9aa467c78f4543f1bca6ca03c3d73b31";

it("hashes an install code whose CRC is right", () => {
  expect(readings(CODE)).toEqual(["41618fc0c83b0e14a589954b16e31466"]);
  expect(readings(LONG_CODE)).toEqual([LONG_CODE_KEY]);
});

it.each([
  `Z:00158D0001A2B3C4$I:${LONG_CODE}%G$M:Lamp`,
  `00158D0001A2B3C4|${LONG_CODE}`,
  `|00158D0001A2B3C4|${LONG_CODE}|`,
  `G$M:69775$S:680S00003915$D:0000000017B2335C%Z$A:00158D0001A2B3C4$I:${LONG_CODE}`,
  `HUE:Z:${LONG_CODE} M:00158D0001A2B3C4 D:H2504 A:184`,
  `RB01SG0D83101826480080000000000000000000${"00158D0001A2B3C4"}DLK${LONG_CODE}`,
])("finds the install code in %s", (scanned) => {
  expect(readings(scanned)).toEqual([LONG_CODE_KEY]);
});

it("tries 16 bytes from a label both as the key and as a code without its CRC", () => {
  const found = readings(`RB01SG0D8310182648008000000000000000000000158D0001A2B3C4DLK${LONG_CODE.slice(0, 32)}`);
  expect(found[0]).toBe("00112233445566778899aabbccddeeff");
  expect(found).toContain(LONG_CODE_KEY);
});

it("warns of a wrong CRC, and tries the code with it corrected", () => {
  const warnings: string[] = [];
  expect(readings(`${LONG_CODE.slice(0, 32)}0000`, (warning) => warnings.push(warning))[0]).toBe(LONG_CODE_KEY);
  expect(warnings).toEqual([expect.stringContaining("CRC is wrong")]);
});

it.each([
  [KEY.slice(2), "it has 15 bytes"],
  [KEY.slice(1), "an odd number of hex digits (31)"],
  [`${KEY.slice(1)}g`, "no hex digit"],
  [KEY.slice(0, 28), "no install code either, as its CRC is wrong"],
  [`[${[...NUMBERS.slice(1), 256]}]`, "number 16 is more than 255"],
  ["GENERATE", "coordinator_backup.json"],
  ["", "it has 0 bytes"],
])("says why %s is no key, without repeating it", (spelling, reason) => {
  const parse = () => parseKey(spelling, "--key");
  expect(parse).toThrow(KeyError);
  expect(parse).toThrow(reason);
  expect(parse).not.toThrow(KEY.slice(4, 12));
});
