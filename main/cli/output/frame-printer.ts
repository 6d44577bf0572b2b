// Prints frames for `decode` and `sniff`.

import { frameJson, timeJson } from "../../../dissectors/output/json.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { Definitions } from "../../../dissectors/zcl/definitions.ts";
import { filterFrom } from "../../filter-from.ts";
import type { Format } from "../options.ts";
import type { FieldLayout } from "./field-layouts.ts";
import { printHexDump } from "./hex-dump.ts";
import { colours, output } from "./output.ts";
import type { FramePrinter } from "./printer.ts";
import { csvPrinter } from "./printer.ts";
import { SummaryLines } from "./summary-lines.ts";
import { type TimeStyle, timeTextIn } from "./time-text.ts";
import { printTree } from "./tree-printer.ts";

export interface PrintingOptions {
  format: Format;
  filter?: string;
  field?: string[];
  verbose?: boolean;
  showSecrets?: boolean;
  /** What only `decode` has, from tshark's options. */
  fieldLayout?: FieldLayout;
  timeStyle?: TimeStyle;
  hexDump?: "alone" | "after the summary";
}

/** Prints only the frames that pass `-Y`. */
export async function framePrinter(options: PrintingOptions, definitions: Definitions): Promise<FramePrinter> {
  const printer = await printerOfAll(options, definitions);
  const filter = await filterFrom(options.filter, definitions);
  if (filter === undefined) return printer;
  return {
    ...printer,
    needsAnalysis: filter.needsAnalysis || printer.needsAnalysis,
    print(capture, number, file, analysis): void {
      if (filter.matches(capture, number, analysis)) printer.print(capture, number, file, analysis);
    },
  };
}

export async function printerOfAll(options: PrintingOptions, definitions: Definitions): Promise<FramePrinter> {
  const { field, format, fieldLayout, timeStyle } = options;
  const timeText = timeStyle && timeTextIn(timeStyle);
  if (field)
    return (await import("./fields-printer.ts")).fieldsPrinter(field, { format, fieldLayout, timeText }, definitions);
  if (options.format === "ndjson") return plain((capture, number, file) => printJson(capture.packet(number), file));
  if (options.format === "csv")
    return csvPrinter(["frame", "time", "source", "destination", "protocol", "summary"], false, (capture, number) =>
      summaryCells(capture.packet(number)),
    );
  const lines = new SummaryLines(output, colours, timeText);
  const { verbose, hexDump } = options;
  return plain((capture, number, file) => {
    if (hexDump !== "alone") lines.print(capture, number, file);
    if (verbose) printTree(capture.tree(number, options.showSecrets), 1);
    if (verbose || hexDump === "after the summary") output.line();
    if (hexDump) printHexDump(capture.packet(number));
  });
}

const plain = (print: FramePrinter["print"]): FramePrinter => ({ needsAnalysis: false, print });

function printJson(packet: Packet, file: string | undefined): void {
  output.json(file === undefined ? frameJson(packet) : { file, ...frameJson(packet) });
}

const summaryCells = (packet: Packet): (string | number)[] => [
  packet.number,
  timeJson(packet.time),
  sourceOf(packet),
  destinationOf(packet),
  subjectOf(packet),
  summarise(packet),
];
