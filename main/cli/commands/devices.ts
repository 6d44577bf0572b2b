import type { Command } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import type { Device } from "../../../analysis/devices/device.ts";
import { nodesIn } from "../../../analysis/devices/device-ref.ts";
import { Topology } from "../../../analysis/devices/topology.ts";
import type { ListedFact } from "../../../analysis/results/device-identity.ts";
import { type ClusterProfile, type DeviceProfile, profileDevice } from "../../../analysis/results/device-profile.ts";
import { greenPowerProfiles } from "../../../analysis/results/green-power-profile.ts";
import {
  batteryText,
  linkText,
  manufacturerText,
  modelText,
  nameOrId,
  roleText,
} from "../../../analysis/results/wording.ts";
import { groupBy } from "../../../analysis/store/group-by.ts";
import { counted, describeDuration, grouped, printable } from "../../../dissectors/notation.ts";
import { DeviceNames } from "../../storage/device-names.ts";
import { Storage } from "../../storage/stored-file.ts";
import type { Analysed } from "../analysing.ts";
import {
  type AnalysingOptions,
  analysingCommand,
  forEachAnalysis,
  ownFirst,
  printNeighbours,
  RecordPrinter,
} from "../analysing.ts";
import { examples, repeated, showSecretsOption } from "../options.ts";
import { UNUSABLE, warn } from "../output/diagnostics.ts";
import { colours, output } from "../output/output.ts";
import { type Column, printTable } from "../output/table.ts";

interface Options extends AnalysingOptions {
  verbose?: boolean;
  name?: string[];
  showSecrets?: boolean;
}

export default function devices(program: Command): void {
  analysingCommand(program, "devices", "list the devices heard, with what they are and how well they are linked")
    .option("-V, --verbose", "in text, add endpoints, attribute values, bindings and links")
    .option("--name <address=name>", "name a device, here and in every later capture (repeatable)", repeated)
    .addOption(showSecretsOption())
    .addHelpText(
      "after",
      examples(
        "zigscope devices home.pcapng",
        'zigscope devices home.pcapng -V -Y "zbee_nwk.src == 0x52d4"',
        'zigscope devices home.pcapng --name "0x52d4=Bathroom sensor"',
      ),
    )
    .action(run);
}

function run(paths: string[], options: Options): Promise<void> {
  const records = new RecordPrinter<DeviceProfile>(options.format, {
    address: ({ address }) => address,
    ieee: ({ ieee }) => ieee,
    pan: ({ pan }) => pan,
    name: ({ name }) => name,
    role: ({ role }) => role,
    sleepy: ({ sleepy }) => sleepy,
    parent: ({ parent }) => parent?.address ?? parent?.ieee,
    manufacturer: ({ manufacturer }) => manufacturer,
    model: ({ model }) => model,
    firmware: ({ firmware }) => firmware,
    batteryPercent: ({ battery }) => battery?.percent,
    batteryVolts: ({ battery }) => battery?.volts,
    transmissions: ({ transmissions }) => transmissions,
    airtimeMs: ({ airtimeMs }) => airtimeMs,
    retryPercent: ({ retryPercent }) => retryPercent,
    rssi: ({ rssi }) => rssi?.mean,
    lqi: ({ lqi }) => lqi,
    pollInterval: ({ pollInterval }) => pollInterval,
    lastTime: ({ lastTime }) => lastTime,
    product: ({ product }) => product,
    powerSource: ({ powerSource }) => powerSource,
    notHeard: (device) => originsText([device]).join("; "),
  });
  const print = async (analysed: Analysed): Promise<void> => {
    const { analysis, matches, source } = analysed;
    const topology = new Topology(analysis);
    for (const naming of options.name ?? []) rename(analysis, topology.devices, naming);
    const chosen = matches && nodesIn(analysis.capture, framesThat(matches, analysis.count));
    const profiles = ownFirst(analysed, options.format, topology.devices, ({ network }) => network)
      .filter(({ node }) => chosen?.has(node) ?? true)
      .map((device) => profileDevice(analysis, topology, device, options.showSecrets));
    profiles.push(...greenPowerProfiles(analysis, matches));
    if (options.format !== "text") return records.print(profiles, source);
    await printText(profiles, options);
    printNeighbours(analysed);
  };
  return forEachAnalysis(paths, options, print, { independent: options.name === undefined });
}

function* framesThat(matches: (frame: number) => boolean, count: number): Iterable<number> {
  for (let frame = 1; frame <= count; frame++) if (matches(frame)) yield frame;
}

function rename({ capture }: Analysis, known: Device[], naming: string): void {
  const [, address, name] = /^(0x[0-9a-f]{1,4}|(?:[0-9a-f]{2}:){7}[0-9a-f]{2})=(.*)$/is.exec(naming) ?? [];
  if (address === undefined)
    throw new Error(`--name needs a short or IEEE address and a name, as in "0x1a2b=Kitchen lamp"`);
  const found = known.filter(({ node }) => node.ieee === address.toLowerCase() || node.address === Number(address));
  if (found.length === 0) throw new Error(`--name: no device ${address} was heard`);
  if (found.some(({ node }) => node.ieee === undefined || node.ieee !== found[0].node.ieee) && found.length > 1) {
    throw new Error(
      `--name: ${found.length} devices have the address ${address}; give the IEEE address of the one you mean`,
    );
  }
  if (!new DeviceNames(new Storage(warn)).rename(capture, found[0].node, name)) process.exitCode = UNUSABLE;
}

const safe = (text: string | null): string => printable(text ?? "");
const withUnit = (value: number | null | undefined, unit: string): string =>
  typeof value === "number" ? `${value} ${unit}` : "";

interface DeviceColumn extends Column<DeviceProfile> {
  /** In place of `text` under `-V`, where there is more room. */
  fullText?(device: DeviceProfile): string;
}

const COLUMNS: DeviceColumn[] = [
  { title: "Address", text: ({ address }) => address, paint: (text) => colours.cyan(text) },
  { title: "IEEE address", text: ({ ieee }) => ieee ?? "" },
  { title: "Name", text: ({ name }) => safe(name) },
  { title: "Role", text: (device) => roleText(device) + (device.left ? " (left)" : "") },
  { title: "Parent", text: ({ parent }) => parent?.address ?? "", fullText: ({ parent }) => parent?.label ?? "" },
  { title: "Manufacturer", text: (device) => safe(manufacturerText(device)) },
  { title: "Model", text: (device) => safe(modelText(device)) },
  { title: "Product", text: ({ product }) => safe(product), widest: 48 },
  { title: "Power", text: ({ powerSource }) => safe(powerSource) },
  { title: "Firmware", text: ({ firmware }) => safe(firmware) },
  { title: "Battery", text: batteryText, alignRight: true },
  {
    title: "Sent",
    text: ({ transmissions, lastFrame }) =>
      transmissions > 0 ? grouped(transmissions) : lastFrame === null ? "not heard" : "via others",
    alignRight: true,
  },
  {
    title: "Airtime",
    text: ({ airtimeMs }) => (airtimeMs > 0 ? describeDuration(airtimeMs / 1000) : ""),
    alignRight: true,
  },
  {
    title: "Retries",
    text: ({ retryPercent }) => withUnit(retryPercent === null ? null : Math.round(retryPercent), "%"),
    alignRight: true,
  },
  { title: "Signal", text: ({ rssi }) => withUnit(rssi?.mean, "dBm"), alignRight: true },
  {
    title: "Polls every",
    text: ({ pollInterval }) => (pollInterval === null ? "" : describeDuration(pollInterval)),
    alignRight: true,
  },
];

async function printText(profiles: DeviceProfile[], { verbose }: Options): Promise<void> {
  if (profiles.length === 0) output.line("No devices");
  for (const [index, [pan, members]] of [...groupBy(profiles, (device) => device.pan)].entries()) {
    const channel = members.find((device) => device.channel !== null)?.channel;
    const title = members[0].role === "green-power" ? "Green Power" : `PAN ${pan}`;
    output.line(
      `${index > 0 ? "\n" : ""}${colours.bold(title)}${channel ? `, channel ${channel}` : ""}: ${counted(members.length, "device")}`,
    );
    if (verbose) for (const device of members) printProfile(device);
    else
      await printTable(
        COLUMNS.filter((column) => members.some((device) => column.text(device) !== "")),
        members,
      );
    for (const line of verbose ? [] : originsText(members)) output.line(colours.dim(`Not heard, but ${line}`));
  }
}

const FACT_WORDS: Record<ListedFact, string> = {
  ieee: "IEEE address",
  name: "name",
  role: "role",
  manufacturer: "manufacturer",
  model: "model",
  powerSource: "power source",
  firmware: "firmware",
};

/** `from database.db: model of 3 devices, name of 1`, for each origin. */
function originsText(devices: DeviceProfile[]): string[] {
  const facts = devices.flatMap(({ origins }) => Object.entries(origins).filter(([, origin]) => origin !== undefined));
  return [...groupBy(facts, ([, origin]) => origin)].map(([origin, given]) => {
    const parts = [...groupBy(given, ([fact]) => fact as ListedFact)].map(
      ([fact, { length }]) => FACT_WORDS[fact] + (devices.length > 1 ? ` (${length})` : ""),
    );
    return `from ${safe(origin)}: ${parts.join(", ")}`;
  });
}

function printProfile(device: DeviceProfile): void {
  output.line(`\n${colours.bold(device.label)}`);
  const fact = (title: string, text: string): unknown =>
    text && output.line(`  ${colours.dim(title.padEnd(13))} ${text}`);
  for (const column of COLUMNS.slice(1)) fact(column.title, (column.fullText ?? column.text)(device));
  for (const line of originsText([device])) fact("Not heard", line);
  fact("Was", device.formerAddresses.join(", "));
  for (const link of device.links)
    fact("Link", `${link.device.label}: ${link.quality === "unknown" ? "" : `${link.quality}; `}${linkText(link)}`);
  for (const { endpoint, cluster, target, origin } of device.bindings)
    fact(
      "Binding",
      `${nameOrId(cluster)} of endpoint ${endpoint} to ${target}${origin ? ` (from ${safe(origin)})` : ""}`,
    );
  for (const { endpoint, profile, deviceType, clusters, groups, scenes, origin } of device.endpoints) {
    output.line(
      `  ${colours.bold(`Endpoint ${endpoint}`)}${profile && deviceType ? `: ${nameOrId(deviceType)}, ${nameOrId(profile)}` : ""}${origin ? colours.dim(` (from ${safe(origin)})`) : ""}`,
    );
    for (const { group, name } of groups) output.line(`    Group ${group} ${safe(name)}`.trimEnd());
    for (const { group, scene, name } of scenes)
      output.line(`    Scene ${scene} of group ${group} ${safe(name)}`.trimEnd());
    for (const cluster of clusters) printCluster(cluster);
  }
}

function printCluster(cluster: ClusterProfile): void {
  const { sides, attributes, commandsReceived, commandsGenerated } = cluster;
  output.line(`    ${colours.cyan(nameOrId(cluster))}${sides.length > 0 ? colours.dim(` (${sides.join(", ")})`) : ""}`);
  for (const attribute of attributes) {
    const about =
      attribute.text === undefined
        ? [attribute.type, ...(attribute.access ?? [])].join(", ")
        : `frame ${attribute.frame}`;
    output.line(
      `      ${nameOrId(attribute)}${attribute.text === undefined ? "" : `: ${attribute.text}`}  ${colours.dim(`(${about})`)}`,
    );
  }
  if (commandsReceived.length > 0) output.line(`      Takes: ${commandsReceived.map(nameOrId).join(", ")}`);
  if (commandsGenerated.length > 0) output.line(`      Sends: ${commandsGenerated.map(nameOrId).join(", ")}`);
}
