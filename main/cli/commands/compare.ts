import { basename } from "node:path";
import type { Command } from "commander";
import { heardNetworks } from "../../../analysis/devices/networks.ts";
import { framesNeedingKeys } from "../../../analysis/keys/undecrypted-frames.ts";
import { type Comparison, compare } from "../../../analysis/results/comparison.ts";
import { type CaptureProfile, profileOf } from "../../../analysis/results/comparison-profile.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import { analyse } from "../analysing.ts";
import { decodingOptionsFrom, loadCapture, warnOfLimits, warnOfUndecryptedFrames } from "../inputs.ts";
import {
  addDecodingOptions,
  type DecodingFlags,
  examples,
  type Format,
  formatOption,
  maskSecretsOption,
  networkOption,
} from "../options.ts";
import { printComparison } from "../output/comparison-printer.ts";
import { output } from "../output/output.ts";
import { sourcesOf } from "../sources.ts";

interface Options extends DecodingFlags {
  format: Format;
  network?: number[];
  all?: boolean;
  failIfWorse?: boolean;
}

export default function compareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("say what got better or worse between two captures, as of two firmware builds")
    .argument("<before>", "the earlier capture")
    .argument("<after>", "the later one")
    .option("--all", "in text, also list notes and the figures that stayed the same")
    .option("--fail-if-worse", "exit status 1 if a cause is new or more frequent, or a figure is worse")
    .addOption(networkOption())
    .addOption(formatOption())
    .addOption(maskSecretsOption().hideHelp());
  addDecodingOptions(command)
    .addHelpText(
      "after",
      examples(
        "zigscope compare v1.2.pcapng v1.3.pcapng",
        "zigscope compare last-release.pcapng nightly.pcapng --fail-if-worse --format ndjson",
      ),
    )
    .action(run);
}

async function run(before: string, after: string, options: Options): Promise<void> {
  if (before === "-" && after === "-") throw new Error("only one of the two captures can come from standard input");
  const decoding = await decodingOptionsFrom(options);
  const profiles: CaptureProfile[] = [];
  for (const path of [before, after]) {
    const [source, ...others] = sourcesOf([path]);
    if (source === undefined) return;
    if (others.length > 0)
      throw new Error(`${path} is a folder of several captures; "zigscope export" merges them into one`);
    const capture = await loadCapture(source, decoding);
    const analysis = analyse(capture, source);
    if (options.network && !heardNetworks(analysis.devices, options.network).some(({ own }) => own))
      throw new Error(
        `${source.name} has no network that --network names; give the option once for each capture's PAN id`,
      );
    profiles.push(
      profileOf(analysis, basename(before) === basename(after) ? source.name : basename(source.name), options.network),
    );
    warnOfLimits(capture, source);
    warnOfUndecryptedFrames(source, framesNeedingKeys(capture), capture.securedFrames);
  }
  const comparison = compare(profiles[0], profiles[1]);
  if (options.failIfWorse && ["worse", "mixed"].includes(comparison.outcome)) process.exitCode = 1;
  if (options.format === "text") await printComparison(comparison, options.all === true);
  else if (options.format === "csv") printCsv(comparison);
  else printJson(comparison);
  await output.flush();
}

function printJson({ causes, devices, ...whole }: Comparison): void {
  output.json({ type: "comparison", ...whole });
  for (const cause of causes) output.json({ type: "cause", ...cause });
  for (const device of devices) output.json({ type: "device", ...device });
}

function printCsv({ causes, devices }: Comparison): void {
  output.line(
    csvLine(["topic", "device", "name", "change", "before", "after", "beforeSamples", "afterSamples", "doubt"]),
  );
  for (const { code, device, state, before, after, doubt } of causes) {
    const [from, to] = [before, after].map((side) => (side ? side.perHour : 0));
    output.line(csvLine(["cause", device, code, state, from, to, before?.count ?? 0, after?.count ?? 0, doubt]));
  }
  for (const { label, measures } of devices)
    for (const { topic, name, change, before, after } of measures)
      output.line(
        csvLine([topic, label, name, change, before?.value, after?.value, before?.samples, after?.samples, ""]),
      );
}
