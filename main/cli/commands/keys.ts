import type { Command } from "commander";
import { type KeyRow, listKeys } from "../../../analysis/keys/key-list.ts";
import { type Advice, adviceOn } from "../../../analysis/keys/undecrypted-advice.ts";
import { explainUndecryptedFrames, type UndecryptedFrames } from "../../../analysis/keys/undecrypted-frames.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { counted, grouped, MASK } from "../../../dissectors/notation.ts";
import { decodingOptionsFrom, forEachSource, loadCapture, warnOfLimits } from "../inputs.ts";
import {
  addDecodingOptions,
  type DecodingFlags,
  examples,
  type Format,
  formatOption,
  maskSecretsOption,
  showSecretsOption,
} from "../options.ts";
import { colours, output } from "../output/output.ts";
import { printTable } from "../output/table.ts";

interface Options extends DecodingFlags {
  format: Format;
  showSecrets?: boolean;
}

export default function keys(program: Command): void {
  const command = program
    .command("keys")
    .description("show which keys open a capture, and why any frame stays encrypted")
    .argument("<file...>", "captures, folders of them, or - for standard input");
  addDecodingOptions(command)
    .addOption(formatOption())
    .addOption(showSecretsOption())
    .addOption(maskSecretsOption().hideHelp())
    .addHelpText(
      "after",
      examples(
        "zigscope keys home.pcapng",
        "zigscope keys home.pcapng --keys configuration.yaml --keys coordinator_backup.json",
        "zigscope keys join.pcapng --show-secrets",
      ),
    )
    .action(run);
}

const CSV_COLUMNS = [
  "type",
  "key",
  "kind",
  "origin",
  "pan",
  "frames",
  "layer",
  "cause",
  "where",
  "explanation",
  "nextStep",
] as const;

async function run(paths: string[], { format, showSecrets = false, ...options }: Options): Promise<void> {
  const decoding = await decodingOptionsFrom(options);
  // In one thread, so that a key in several files is always said to come from the first.
  await forEachSource(paths, async (source) => {
    const { file } = source;
    const capture = await loadCapture(source, decoding);
    const held = listKeys(capture, showSecrets);
    const undecrypted = explainUndecryptedFrames(capture);
    if (format === "text") {
      if (file !== undefined) {
        output.lead("", "\n");
        output.line(colours.bold(source.name));
      }
      await printText(capture, held, undecrypted);
    } else {
      const rows: Record<string, string | number | null | undefined>[] = [
        ...held.map((row) => ({ file, type: "key", ...row })),
        ...undecrypted.map((group) => ({ file, type: "encrypted", ...group })),
      ];
      const columns = file === undefined ? CSV_COLUMNS : ["file", ...CSV_COLUMNS];
      if (format === "csv") output.lead(`${csvLine(columns)}\n`);
      for (const row of rows)
        output.line(format === "csv" ? csvLine(columns.map((column) => row[column])) : JSON.stringify(row));
    }
    warnOfLimits(capture, source);
  });
}

async function printText(
  { securedFrames, exportedFrames, undecrypted: { length: stillEncrypted } }: Capture,
  held: KeyRow[],
  undecrypted: UndecryptedFrames[],
): Promise<void> {
  if (securedFrames === 0) output.line("No frame is encrypted at the NWK or APS layer.");
  else if (exportedFrames > 0 && exportedFrames === securedFrames - stillEncrypted)
    output.line(`This is a decrypted export: ${counted(exportedFrames, "frame")} that had been encrypted need no key.`);
  else
    output.line(
      `Decrypted ${grouped(securedFrames - stillEncrypted)} of ${counted(securedFrames, "encrypted frame")}.`,
    );
  if (held.length > 0) output.line();
  await printTable<KeyRow>(
    [
      { title: "Key", text: ({ key }) => key ?? MASK },
      { title: "Kind", text: ({ kind }) => kind },
      { title: "PAN", text: ({ pan }) => pan ?? "" },
      { title: "Opens", text: ({ frames }) => grouped(frames), alignRight: true },
      { title: "From", text: ({ origin }) => origin },
    ],
    held,
  );
  adviceOn(undecrypted).forEach(printAdvice);
}

function printAdvice({ heading, cause, explanation, nextStep, groups }: Advice): void {
  const note = groups.length === 1 ? `(${cause}; first in frame ${groups[0].firstFrame})` : `(${cause})`;
  output.line(`\n${cause === "damaged" ? heading : colours.yellow(heading)} ${colours.dim(note)}`);
  output.line(`  ${explanation}\n  ${nextStep}`);
  if (groups.length === 1) return;
  const width = grouped(groups[0].frames).length;
  for (const { frames, where, firstFrame } of groups)
    output.line(`    ${grouped(frames).padStart(width)} of ${where} ${colours.dim(`(first in frame ${firstFrame})`)}`);
}
