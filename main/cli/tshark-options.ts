// The options of tshark that Zigbee scripts use, in the terms of `decode`.
import { type Command, Option } from "commander";
import type { OutputFormat } from "../../captures/write/encoder.ts";
import { printable } from "../../dissectors/notation.ts";
import { type DecodingFlags, repeated, wholeNumber } from "./options.ts";
import { warn } from "./output/diagnostics.ts";
import type { FieldLayout } from "./output/field-layouts.ts";
import type { PrintingOptions } from "./output/frame-printer.ts";
import { TIME_STYLES, type TimeStyle } from "./output/time-text.ts";

export interface TsharkFlags {
  readFile?: string[];
  T?: string;
  E?: string[];
  o?: string[];
  c?: number;
  t?: TimeStyle;
  x?: boolean;
  write?: string;
  F?: OutputFormat;
  q?: boolean;
  Q?: boolean;
  print?: boolean;
}

const STATISTICS: [RegExp, string][] = [
  [/^(endpoints|conv|hosts)/, '"zigscope devices"'],
  [/^expert/, '"zigscope check"'],
  [/^(follow|flow)|srt|rtd/, '"zigscope transactions"'],
  [/^io,stat/, '"zigscope reports" for readings over time, or the traffic strip of the app'],
  [/./, '"zigscope devices", "transactions" or "check", or count the lines of -e zcl.cluster'],
];

const SNIFF = 'use "zigscope sniff", which takes --port, --channel and -w';
const FOUND_BY_CONTENT = "leave it out: protocols and wrappers are recognised by their content";
const WHOLE_TREE = "use -V for the whole tree, or -e for single fields";

/** What to use in place of each option that we lack. */
const LACKING: Record<string, string | ((value: string) => string)> = {
  "-z <statistic>": (value) => `use ${STATISTICS.find(([pattern]) => pattern.test(value || "?"))?.[1]}`,
  "-R <filter>": "use -Y, under which frames keep their numbers",
  "-i <interface>": (value) => (value === "-" ? "use -r -" : SNIFF),
  "-a <condition>": 'use -c, or -Y "frame.time_relative < 60"; for a live capture see "zigscope sniff --help"',
  "-b <condition>": SNIFF,
  "-f <filter>": 'use -Y, which "zigscope sniff" takes too',
  "-s <length>": SNIFF,
  "-D": 'use "zigscope ports"',
  "-G [report]": 'use "zigscope fields"',
  "-v": 'use "zigscope --version"',
  "-d <rule>": FOUND_BY_CONTENT,
  "--disable-protocol <name>": FOUND_BY_CONTENT,
  "--enable-protocol <name>": FOUND_BY_CONTENT,
  "--disable-heuristic <name>": FOUND_BY_CONTENT,
  "--enable-heuristic <name>": FOUND_BY_CONTENT,
  "-O <protocols>": WHOLE_TREE,
  "-j <protocols>": WHOLE_TREE,
  "-J <protocols>": WHOLE_TREE,
  "-X <extension>": "use --dissector for a cluster of your own",
  "-C <profile>": "use --keys with the profile's zigbee_pc_keys file",
  "-u <style>": "use -t",
  "--export-objects <what>": 'use "zigscope ota" to save firmware images',
  "--capture-comment <text>": "add comments in the app, and save them there",
};

/** Accepted, as they ask for what is always so. */
const NEEDLESS = ["-l", "-N <flags>", "--color", "--no-duplicate-keys"];

export function addTsharkOptions(command: Command): Command {
  command
    .optionsGroup("As in tshark:")
    .option("-r, --read-file <file>", "the capture, or - for standard input", repeated)
    .option("-T <style>", "text; or fields or json, with -e")
    .option("-E <name=value>", "header, separator, aggregator, occurrence, quote or bom (repeatable)", repeated)
    .option("-c <count>", "stop after reading this many frames", wholeNumber(1))
    .addOption(new Option("-t <style>", "how to print times").choices(TIME_STYLES))
    .option("-x", "print each frame's bytes, and its decrypted payloads, with nothing masked")
    .option("-w, --write <file>", "write the frames to a capture, or - for standard output")
    .addOption(new Option("-F <format>", "the format of -w").choices(["pcapng", "pcap"]))
    .option("-P, --print", "print summaries even with -w or -x")
    .option("-q", "print no frames")
    .addOption(new Option("-Q").hideHelp())
    .option("-o <preference>", 'a key, as uat:zigbee_pc_keys:"KEY","Normal","label" (repeatable)', repeated)
    .option("-n", "changes nothing: names are never looked up")
    .option("-2", "changes nothing: a key heard late always opens earlier frames");
  for (const flags of NEEDLESS) command.addOption(new Option(flags).hideHelp());
  for (const [flags, advice] of Object.entries(LACKING)) {
    const option = new Option(flags).hideHelp();
    command.addOption(option).on(`option:${option.name()}`, (value?: string) => {
      const instead = typeof advice === "string" ? advice : advice(value ?? "");
      throw new Error(`there is no ${flags.split(" ")[0]} as in tshark; ${instead}`);
    });
  }
  return command;
}

function layoutOf(settings: string[]): FieldLayout {
  const layout: FieldLayout = {};
  for (const setting of settings) {
    const [name, value = ""] = setting.split(/=(.*)/s);
    const refuse = (takes: string): never => {
      throw new Error(`-E ${printable(setting)} is not valid: ${takes}`);
    };
    // As in tshark, only the first letter counts.
    const choice = <T>(choices: Record<string, T>): T =>
      choices[value[0]] ?? refuse(`${name} takes ${Object.keys(choices).join(", ")}`);
    const character = (): string =>
      ({ "/t": "\t", "/s": " " })[value.slice(0, 2)] ?? [...value][0] ?? refuse(`${name} takes a character, /t or /s`);
    if (name === "header" || name === "bom") layout[name] = choice({ y: true, n: false });
    else if (name === "separator" || name === "aggregator") layout[name] = character();
    else if (name === "quote") layout.quote = choice({ d: '"', s: "'", n: "" });
    else if (name === "occurrence") layout.occurrence = choice({ f: "first", l: "last", a: "all" } as const);
    else if (name === "escape") choice({ y: true });
    else refuse("it sets header, separator, aggregator, occurrence, quote or bom");
  }
  return layout;
}

/** Preferences for what we work out from the capture. */
const WORKED_OUT = /^(wpan\.(fcs_format|802154_(cc24xx|fcs_ok))|zbee_nwk\.seclevel|nameres\..*)$/;

function keysOf(preferences: string[]): string[] {
  return preferences.flatMap((preference) => {
    const [, key, order] = /^uat:zigbee_(?:pc|gp)_keys:\s*"([^"]*)"(?:\s*,\s*"(\w*)")?/.exec(preference) ?? [];
    if (key !== undefined) {
      const bytes = key.replace(/[\s:-]/g, "").match(/../g);
      return order === "Reverse" && bytes?.length === 16 ? bytes.reverse().join("") : key;
    }
    // Only its name is repeated, since the rest may be a key.
    const name = /^(uat:)?[a-z_][\w.-]*(?=:)/.exec(preference)?.[0];
    if (name === undefined || /^uat:zigbee_(pc|gp)_keys$/.test(name))
      throw new Error(`-o takes a key as 'uat:zigbee_pc_keys:"KEY","Normal","label"'; or use --key KEY`);
    if (!WORKED_OUT.test(name))
      warn(`-o ${name} is ignored; use --key or --keys for keys, -e for columns and --dissector for clusters`);
    return [];
  });
}

const OTHER_STYLES: Record<string, string> = {
  tabs: "-T fields with -e _ws.col.Info and the like",
  psml: "--format csv",
  ps: "-V",
};

type Flags = PrintingOptions & DecodingFlags;

/** The same request in our own options. */
export function withTsharkFlags(flags: Flags & TsharkFlags): Flags {
  const { T: style = flags.field ? "fields" : "text", field, format } = flags;
  if (!["text", "fields", "json"].includes(style))
    throw new Error(
      `there is no -T ${printable(style)}; use ${OTHER_STYLES[style] ?? "--format ndjson, or -T json with -e"}`,
    );
  if (style === "json" && !field)
    throw new Error("-T json needs fields named with -e; for whole frames use --format ndjson");
  if (style === "fields" && !field) throw new Error("-T fields needs fields named with -e");
  if (format !== "text" && (flags.T || flags.E || flags.x || flags.t))
    throw new Error(`--format ${format} does not go with -T, -E, -t or -x`);
  if (flags.x && field) throw new Error("-x does not go with -e; use -e frame or -e frame.decrypted for the bytes");
  const layout = flags.E && layoutOf(flags.E);
  return {
    ...flags,
    key: [...(flags.key ?? []), ...keysOf(flags.o ?? [])],
    fieldLayout: style === "json" ? { json: true } : layout,
    timeStyle: flags.t,
    hexDump: flags.x ? (flags.print || flags.verbose ? "after the summary" : "alone") : undefined,
  };
}
