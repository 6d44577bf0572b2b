// Writes dist/catalogue/: plain data derived from two packages, none of whose code ships, and their licence notices.
// It runs in a process of its own, as it runs the converters of thousands of products.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { RecordKey } from "../../dissectors/zcl/catalogue-records.ts";
import { packRecords } from "../../main/catalogue/record-file.ts";
import { deriveRecords } from "./records.ts";

const require = createRequire(import.meta.url);
const folder = fileURLToPath(new URL("../../dist/catalogue", import.meta.url));

const converters = dirname(require.resolve("zigbee-herdsman-converters/package.json"));
const herdsman = join(dirname(require.resolve("zigbee-herdsman")), "..");
const registry = dirname(require.resolve("oui-data"));
const manifestIn = (path: string) => JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
const titleOf = (path: string): string => `${manifestIn(path).name} ${manifestIn(path).version}`;

// Converters throw on most samples, print warnings, start timers, and leave promises that fail on a stand-in.
Error.stackTraceLimit = 0;
Object.assign(console, { log() {}, warn() {}, error() {} });
const idle = { ref: () => idle, unref: () => idle };
Object.assign(globalThis, { setTimeout: () => idle, setInterval: () => idle });
// Some give the time of day, which would pass for the value of a sample.
globalThis.Date = class extends Date {
  constructor(...parts: unknown[]) {
    super(...((parts.length === 0 ? [0] : parts) as [number]));
  }
  static override now = (): number => 0;
} as DateConstructor;
process.on("unhandledRejection", () => {});

const records = await deriveRecords(titleOf(converters));
for (const [prefix, address] of Object.entries<string>(require("oui-data"))) {
  const [owner] = address.split("\n");
  if (!/^(private|IEEE Registration Authority)$/i.test(owner)) records.set(RecordKey.prefix(prefix), owner.trim());
}

const licenceIn = (path: string): string => readFileSync(join(path, "LICENSE"), "utf8").trim();
const notices = [
  `The products and definitions in records.txt are derived from ${titleOf(converters)}.\n\n${licenceIn(converters)}`,
  `The names of clusters and attributes that Zigbee2MQTT uses are from ${titleOf(herdsman)}.\n\n${licenceIn(herdsman)}`,
  // That package names its licence, but holds no copy.
  `The owners of address prefixes are from the IEEE's public registry, by way of ${titleOf(registry)}.\n\n${readFileSync(new URL("oui-data-licence.txt", import.meta.url), "utf8").trim()}`,
];
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "NOTICE.txt"), `${notices.join("\n\n----\n\n")}\n`);
// A zigscope that is running keeps the old file open.
writeFileSync(join(folder, "records.new"), packRecords(records));
renameSync(join(folder, "records.new"), join(folder, "records.txt"));
process.exit(0);
