// Keys as people have them. Where a spelling has several readings, all are returned and the MIC decides.
import { bytesOfHex, counted } from "../../dissectors/notation.ts";
import { PastedBytesError, parsePastedBytes } from "../../dissectors/pasted-bytes.ts";
import { mmoHash } from "../../dissectors/security/hash.ts";
import type { KeyEntry } from "../../dissectors/security/keyring.ts";

/** Its message never repeats the key. */
export class KeyError extends Error {}

const KEY_SIZE = 16;
const CRC_SIZE = 2;
const INSTALL_CODE_SIZES = [6, 8, 12, 16];

/** Each holds an install code; most hold the device's address too. */
const QR_FORMS = [
  /\$I:([0-9a-f]+)/i,
  /^HUE:Z:([0-9a-f]+)/i,
  /^\|?[0-9a-f]{16}\|([0-9a-f]+)\|?$/i,
  // Bosch's strings of 91 and 95 characters.
  /^[0-9a-z]{56}[a-z]{3}([0-9a-f]{32}|[0-9a-f]{36})$/i,
];

/** CRC-16/X-25, which an install code ends in, low byte first. */
function installCodeCrc(code: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of code) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return crc ^ 0xffff;
}

function withCrc(code: Uint8Array): Uint8Array {
  const crc = installCodeCrc(code);
  return Uint8Array.of(...code, crc & 0xff, crc >> 8);
}

const hasRightCrc = (bytes: Uint8Array): boolean =>
  withCrc(bytes.subarray(0, -CRC_SIZE)).every((byte, index) => byte === bytes[index]);
/** Whether these bytes are an install code of the usual size, by their CRC. */
export const isInstallCode = (bytes: Uint8Array): boolean => bytes.length === KEY_SIZE + CRC_SIZE && hasRightCrc(bytes);
const reversed = (bytes: Uint8Array): Uint8Array => bytes.slice().reverse();

/** A key of 16 bytes, and the same in the other order, since tools print them in both. */
function bothOrders(bytes: Uint8Array, kind: KeyEntry["kind"], origin: string): KeyEntry[] {
  return [
    { bytes, kind, source: "given", origin },
    { bytes: reversed(bytes), kind, source: "given", origin: `${origin}, with its bytes reversed`, tentative: true },
  ];
}

function readingsOf(bytes: Uint8Array, origin: string, warn: (message: string) => void): KeyEntry[] | undefined {
  const hashed = (code: Uint8Array, how: string, tentative: boolean): KeyEntry => ({
    bytes: mmoHash(code),
    installCode: code,
    kind: "link",
    source: "given",
    origin: `${origin}, ${how}`,
    tentative,
  });
  // Some labels hold the link key itself, and some an install code without its CRC.
  if (bytes.length === KEY_SIZE)
    return [
      ...bothOrders(bytes, "unknown", origin),
      hashed(withCrc(bytes), "as an install code without its CRC", true),
    ];
  if (!INSTALL_CODE_SIZES.includes(bytes.length - CRC_SIZE)) return undefined;

  const code = bytes.subarray(0, -CRC_SIZE);
  if (hasRightCrc(bytes)) return [hashed(bytes, "an install code", false)];
  if (hasRightCrc(reversed(bytes))) return [hashed(reversed(bytes), "an install code with its bytes reversed", false)];
  // Shorter codes are rare, and far more often a key that was pasted in part.
  if (code.length !== KEY_SIZE) return undefined;
  warn(
    `${origin}: the install code's CRC is wrong, so check it for a typing error. Some labels print a wrong CRC, so it is tried all the same.`,
  );
  return [
    hashed(withCrc(code), "an install code with its CRC corrected", false),
    hashed(bytes, "an install code with its wrong CRC", true),
  ];
}

/**
 * Takes hex in any spelling, decimal and C arrays, 16 characters of text, install codes and their QR strings.
 * The first entry is the likeliest reading; the others are tentative.
 */
export function parseKey(spelling: string, origin: string, warn: (message: string) => void = () => {}): KeyEntry[] {
  const text = spelling
    .replace(/^\uFEFF/, "")
    .trim()
    .replace(/^(["'“‘])(.*)["'”’]$/s, "$2");
  const scanned = QR_FORMS.map((form) => form.exec(text)?.[1]).find((code) => code !== undefined);
  const asText = /^[\x20-\x7e]{16}$/.test(spelling) ? spelling : /^[\x20-\x7e]{16}$/.test(text) ? text : undefined;

  let fault: string;
  try {
    const candidates = scanned === undefined ? parsePastedBytes(text) : [bytesOfHex(scanned)];
    const readings = candidates.flatMap((bytes) => readingsOf(bytes, origin, warn) ?? []);
    if (readings.length > 0) return readings.map((entry, index) => ({ ...entry, tentative: index > 0 }));
    const size = candidates[0].length;
    const crc = INSTALL_CODE_SIZES.includes(size - CRC_SIZE)
      ? ", and is no install code either, as its CRC is wrong"
      : "";
    fault = `it has ${counted(size, "byte")}${crc}`;
  } catch (error) {
    if (!(error instanceof PastedBytesError)) throw error;
    fault = error.message;
  }
  if (asText !== undefined)
    return bothOrders(
      Uint8Array.from(asText, (character) => character.charCodeAt(0)),
      "unknown",
      `${origin}, as text`,
    );
  if (text === "GENERATE") throw new KeyError(`${origin}: ${GENERATE_EXPLAINED}`);
  throw new KeyError(
    `${origin} is not a key: ${fault}. A key is 16 bytes (32 hex digits, 16 numbers or 16 characters); an install code is usually 18.`,
  );
}

export const GENERATE_EXPLAINED =
  "GENERATE is not a key: it asks Zigbee2MQTT to make one at its next start. Use configuration.yaml as it is after that start, or coordinator_backup.json from the same folder.";
