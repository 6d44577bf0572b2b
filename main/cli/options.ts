// The options that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";

export type Format = "text" | "ndjson" | "csv";

export interface DecodingFlags {
  key?: string[];
  keys?: string[];
  devices?: string[];
  dissector?: string[];
  maskSecrets?: boolean;
  useApp?: boolean;
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const dissectorOption = (): Option =>
  new Option("--dissector <file>", "a cluster definition of your own (repeatable)").argParser(repeated);

export const storedDissectorsOption = (): Option =>
  new Option("--use-app", "use the dissectors that the app has stored, as well as its names, models and keys");

/** `--key`, `--keys`, `--devices` and `--dissector`. */
export function addDecodingOptions(command: Command): Command {
  return command
    .option("--key <key>", "a key or install code, in any spelling (repeatable)", repeated)
    .option("--keys <file>", "configuration.yaml, a backup, zigbee_pc_keys or a list (repeatable)", repeated)
    .option("--devices <file>", "names and models: database.db, zigbee.db, diagnostics or a CSV (repeatable)", repeated)
    .addOption(dissectorOption())
    .addOption(storedDissectorsOption());
}

export const formatOption = (formats: string[] = ["text", "ndjson", "csv"]): Option =>
  new Option("--format <format>", "how to print").choices(formats).default("text");

export const networkOption = (): Option =>
  new Option("--network <pan>", "your own network, by any PAN id that it had; may be repeated").argParser(
    (text, earlier: number[] = []) => {
      if (!/^(0x)?[0-9a-f]{1,4}$/i.test(text)) throw new InvalidArgumentError("Give a PAN id in hex, such as 0x1a62.");
      return [...earlier, Number.parseInt(text, 16)];
    },
  );

export const deviceOption = (what: string): Option =>
  new Option("--device <device>", `${what}, by its short or IEEE address, name or model`);

export const filterOption = (): Option => new Option("-Y, --filter <filter>", "only what matches this display filter");

/** An argument parser for a whole number in a range. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `It must be a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}.`,
    );
  };
}

/** Help text to add after a command's options. */
export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

/** How frames are chosen and printed: `-Y`, `-V`, `-e`, `--format` and `--show-secrets`. */
export function addPrintingOptions(command: Command): Command {
  return command
    .addOption(filterOption())
    .addOption(new Option("-V, --verbose", "print every field of each frame, as a tree").conflicts("field"))
    .option("-e, --field <name>", "print this field, as tshark -T fields does (repeatable)", repeated)
    .addOption(formatOption())
    .addOption(showSecretsOption())
    .addOption(maskSecretsOption());
}

export const maskSecretsOption = (): Option =>
  new Option("--mask-secrets", "blank keys and PINs in JSON, CSV and fields too").conflicts("showSecrets");

export const showSecretsOption = (): Option => new Option("--show-secrets", "do not mask keys and PINs");
