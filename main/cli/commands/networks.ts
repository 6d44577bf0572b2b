import type { Command } from "commander";
import { diagnose } from "../../../analysis/results/diagnosis.ts";
import { nothingToJudge } from "../../../analysis/results/diagnosis-text.ts";
import type { NetworkJson } from "../../../analysis/results/network-json.ts";
import { networkJson } from "../../../analysis/results/network-json.ts";
import { grouped } from "../../../dissectors/notation.ts";
import type { Analysed, AnalysingOptions } from "../analysing.ts";
import { analysingCommand, forEachAnalysis, RecordPrinter } from "../analysing.ts";
import { examples } from "../options.ts";
import { colours, output } from "../output/output.ts";
import type { Column } from "../output/table.ts";
import { printTable } from "../output/table.ts";

export default function networks(program: Command): void {
  analysingCommand(program, "networks", "list the networks in earshot, your own first, each with a verdict")
    .addHelpText("after", examples("zigscope networks home.pcapng", "zigscope networks lab.cubx --format ndjson"))
    .action(run);
}

const COLUMNS: Column<NetworkJson>[] = [
  { title: "PAN", text: ({ pan }) => pan, paint: (text) => colours.cyan(text) },
  { title: "Whose", text: ({ own }) => (own ? "own" : "neighbour") },
  { title: "Verdict", text: ({ verdict }) => verdict },
  { title: "Channel", text: ({ channel }) => `${channel ?? ""}`, alignRight: true },
  { title: "Devices", text: ({ devices }) => grouped(devices), alignRight: true },
  { title: "Frames", text: ({ frames }) => grouped(frames), alignRight: true },
  { title: "Extended PAN id", text: ({ extendedPan }) => extendedPan ?? "" },
  { title: "Former PAN ids", text: ({ formerPans }) => formerPans.join(" ") },
];

function run(paths: string[], options: AnalysingOptions): Promise<void> {
  const printer = new RecordPrinter<NetworkJson>(options.format, {
    pan: ({ pan }) => pan,
    formerPans: ({ formerPans }) => formerPans.join(" "),
    extendedPan: ({ extendedPan }) => extendedPan,
    channel: ({ channel }) => channel,
    own: ({ own }) => own,
    devices: ({ devices }) => devices,
    frames: ({ frames }) => frames,
    verdict: ({ verdict }) => verdict,
  });
  const print = async ({ analysis, matches, source }: Analysed): Promise<void> => {
    const diagnosis = diagnose(analysis, { networks: options.network, passes: matches });
    const rows = diagnosis.networks.map(networkJson);
    if (options.format !== "text") await printer.print(rows, source);
    else if (rows.length === 0) output.line(nothingToJudge(analysis, diagnosis));
    else
      await printTable(
        COLUMNS.filter((column) => rows.some((row) => column.text(row) !== "")),
        rows,
      );
  };
  return forEachAnalysis(paths, options, print, { independent: true });
}
