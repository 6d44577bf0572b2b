import { basename } from "node:path";
import { type Command, Option } from "commander";
import { deviceCalled } from "../../../analysis/results/device-diagnosis.ts";
import { writeAtomically } from "../../../captures/write/atomic-file.ts";
import { refuseToReplace } from "../../export/export.ts";
import { type SummaryFormat, summaryText } from "../../summary/formats.ts";
import { type Summary, summaryOf } from "../../summary/summary.ts";
import { type AnalysingOptions, forEachAnalysis } from "../analysing.ts";
import {
  addDecodingOptions,
  deviceOption,
  examples,
  filterOption,
  maskSecretsOption,
  networkOption,
} from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";

interface Options extends Omit<AnalysingOptions, "format"> {
  write?: string;
  format?: SummaryFormat;
  device?: string;
  anonymise?: boolean;
  anonymize?: boolean;
}

export default function summary(program: Command): void {
  const command = program
    .command("summary")
    .description("write the verdict and its causes as Markdown or one HTML file, to send to someone")
    .argument("<file...>", "captures, folders of them, or - for standard input")
    .option("-w, --write <file>", "a .html or .md file; without it, Markdown goes to standard output")
    .addOption(deviceOption("only what concerns one device"))
    .option("--anonymise", "replace IEEE addresses, and leave out serial numbers, your names and the date")
    .addOption(new Option("--anonymize").hideHelp())
    .addOption(new Option("--format <format>", "in place of what the name says").choices(["markdown", "html"]))
    .addOption(filterOption())
    .addOption(networkOption())
    .addOption(maskSecretsOption().hideHelp());
  addDecodingOptions(command)
    .addHelpText(
      "after",
      examples(
        "zigscope summary home.pcapng -w home.html",
        "zigscope summary home.pcapng --device 0x1a2b --anonymise | pbcopy",
      ),
    )
    .action(run);
}

function formatNamedBy(path: string | undefined): SummaryFormat {
  if (path === undefined || /\.(md|markdown|txt)$/i.test(path)) return "markdown";
  if (/\.html?$/i.test(path)) return "html";
  throw new Error(`cannot tell what to write to ${path}: end its name in .html or .md, or give --format`);
}

async function run(paths: string[], options: Options): Promise<void> {
  const path = options.write === "-" ? undefined : options.write;
  const format = options.format ?? formatNamedBy(path);
  if (path)
    await refuseToReplace(path, [
      ...paths,
      ...(options.keys ?? []),
      ...(options.devices ?? []),
      ...(options.dissector ?? []),
    ]);
  const summaries: Summary[] = [];
  await forEachAnalysis(paths, { ...options, format: "ndjson" }, async ({ analysis, source, matches }) => {
    if (path && typeof source.input === "string") await refuseToReplace(path, [source.input]);
    summaries.push(
      await summaryOf(analysis, {
        name: basename(source.name),
        anonymise: Boolean(options.anonymise || options.anonymize),
        device: options.device === undefined ? undefined : deviceCalled(analysis, options.device, options.network),
        networks: options.network,
        passes: matches,
      }),
    );
  });
  if (summaries.length === 0) return;
  const text = summaryText(summaries, format);
  if (path === undefined) {
    output.write(text);
    return output.flush();
  }
  await writeAtomically(path, (write) => write(Buffer.from(text)));
  warn(`wrote ${path}`);
}
