// A message may quote what was typed, and a key lands in the wrong place easily: as a file, or after a mistyped option.

/** 16 bytes, or the 18 of an install code. A longer run is a frame, and one before an extension is a file's name. */
const HEX_KEY =
  /(?<![0-9a-f][:-]?|\b[0-9a-f]{2} )[0-9a-f]{2}([: -]?)(?:[0-9a-f]{2}\1){14}(?:(?:[0-9a-f]{2}\1){2})?[0-9a-f]{2}(?![:-]?[0-9a-f]|\.[a-z]| [0-9a-f]{2}\b)/gi;
/** As Zigbee2MQTT's configuration and C source spell them. */
const ARRAY_KEY = /(?<=[[{]\s*)(?:(?:0x[0-9a-f]{1,2}|\d{1,3})\s*,\s*){15}(?:0x[0-9a-f]{1,2}|\d{1,3})(?=\s*[\]}])/gi;
const C_BYTES = /(?:0x[0-9a-f]{2}[, ]\s*){15}0x[0-9a-f]{2}/gi;
const UNKNOWN_OPTION_VALUE = /(?<=unknown option '-[^=']*=).+(?=')/g;

/** The length stays, since a message about a filter points at a column. */
export function hideKeys(message: string): string {
  return [UNKNOWN_OPTION_VALUE, HEX_KEY, ARRAY_KEY, C_BYTES].reduce(
    (text, pattern) => text.replace(pattern, (found) => "•".repeat(found.length)),
    message,
  );
}
