// Prints frames for `decode` and `sniff`.
import type { Capture } from "../../analysis/capture.ts";
import { csvLine } from "../../analysis/csv.ts";
import type { AnalysisResults } from "../../analysis/fields/analysis-fields.ts";
import { frameJson, timeJson } from "../../dissectors/json.ts";
import { printable } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../dissectors/summary.ts";
import type { Definitions } from "../../dissectors/zcl/definitions.ts";
import { filterFrom } from "../filter-from.ts";
import type { Format } from "./options.ts";
import { colours, output } from "./output.ts";
import { printTree } from "./tree-printer.ts";

export interface PrintingOptions {
  format: Format;
  filter?: string;
  field?: string[];
  verbose?: boolean;
  showSecrets?: boolean;
}

export interface FramePrinter {
  needsAnalysis: boolean;
  /** `file` is set when each row must name its file. */
  print(capture: Capture, number: number, file: string | undefined, analysis?: AnalysisResults): void;
}

/** Prints only the frames that pass `-Y`. */
export async function framePrinter(options: PrintingOptions, definitions: Definitions): Promise<FramePrinter> {
  const printer = await printerOfAll(options, definitions);
  const filter = await filterFrom(options.filter, definitions);
  if (filter === undefined) return printer;
  return {
    needsAnalysis: filter.needsAnalysis || printer.needsAnalysis,
    print(capture, number, file, analysis): void {
      if (filter.matches(capture, number, analysis)) printer.print(capture, number, file, analysis);
    },
  };
}

async function printerOfAll(options: PrintingOptions, definitions: Definitions): Promise<FramePrinter> {
  if (options.field)
    return (await import("./fields-printer.ts")).fieldsPrinter(options.field, options.format, definitions);
  if (options.format === "ndjson") return plain((capture, number, file) => printJson(capture.packet(number), file));
  if (options.format === "csv")
    return csvPrinter(["frame", "time", "source", "destination", "protocol", "summary"], false, (capture, number) =>
      summaryCells(capture.packet(number)),
    );
  if (!options.verbose) return plain(printSummary);
  return plain((capture, number, file) => {
    printSummary(capture, number, file);
    printTree(capture.tree(number, options.showSecrets), 1);
    output.line();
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

export function csvPrinter(
  titles: string[],
  needsAnalysis: boolean,
  cellsOf: (capture: Capture, number: number, analysis?: AnalysisResults) => (string | number)[],
): FramePrinter {
  let titled = false;
  return {
    needsAnalysis,
    print(capture, number, file, analysis): void {
      if (!titled) output.line(csvLine(file === undefined ? titles : ["file", ...titles]));
      titled = true;
      const cells = cellsOf(capture, number, analysis);
      output.line(csvLine(file === undefined ? cells : [file, ...cells]));
    },
  };
}

const ADDRESS_WIDTH = 6;
const ENDS_WIDTH = 2 * (2 + ADDRESS_WIDTH) + 3;
const SUBJECT_WIDTH = 24;
const ARROW = Buffer.from(" → ");

function printSummary(capture: Capture, number: number, file: string | undefined): void {
  const packet = capture.packet(number);
  const source = sourceOf(packet);
  const destination = destinationOf(packet);
  const subject = subjectOf(packet);
  const summary = summarise(packet);
  if (file !== undefined) output.write(`${printable(file)} `);
  output.integer(number, 7);
  printSeconds(packet.time - capture.startTime);
  if (source === "" && destination === "") output.padded("", ENDS_WIDTH);
  else {
    output.padded("", 2 + Math.max(0, ADDRESS_WIDTH - source.length));
    output.write(source);
    output.bytes(ARROW);
    output.padded(destination, 2 + Math.max(ADDRESS_WIDTH, destination.length));
  }
  const shown = colours.isColorSupported && packet.protocol === "zcl" ? colours.cyan(subject) : subject;
  output.padded(shown, shown.length + 1 + Math.max(0, SUBJECT_WIDTH - subject.length));
  output.line(colours.isColorSupported ? paintSummary(summary, packet) : summary);
}

function paintSummary(summary: string, { problems, protocol }: Packet): string {
  if (problems.some(({ severity }) => severity === "error")) return colours.red(summary);
  if (problems.some(({ severity }) => severity === "warning")) return colours.yellow(summary);
  return protocol === "zcl" || protocol === "zdp" ? summary : colours.dim(summary);
}

function printSeconds(seconds: number): void {
  if (!(seconds >= 0 && seconds < 2 ** 30)) {
    output.write(` ${seconds.toFixed(6).padStart(12)}`);
    return;
  }
  const microseconds = Math.round(seconds * 1e6);
  const whole = Math.floor(microseconds / 1e6);
  output.byte(0x20);
  output.integer(whole | 0, 5);
  output.byte(0x2e);
  output.integer((microseconds - whole * 1e6) | 0, 6, 0x30);
}
