// Prints frames for `decode` and `sniff`.
import type { Capture } from "../../analysis/capture.ts";
import { csvLine } from "../../analysis/csv.ts";
import type { AnalysisResults } from "../../analysis/fields/analysis-fields.ts";
import { FieldCatalogue } from "../../analysis/fields/catalogue.ts";
import { FieldReader, type Slot } from "../../analysis/fields/field-reader.ts";
import { fieldText } from "../../dissectors/field-text.ts";
import { frameJson, timeJson } from "../../dissectors/json.ts";
import { printable } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../dissectors/summary.ts";
import type { Definitions } from "../../dissectors/zcl/definitions.ts";
import type { Format } from "./options.ts";
import { colours, output } from "./output.ts";
import { printTree } from "./tree-printer.ts";

export interface PrintingOptions {
  format: Format;
  field?: string[];
  verbose?: boolean;
  showSecrets?: boolean;
}

export interface FramePrinter {
  needsAnalysis: boolean;
  /** `file` is set when each row must name its file. */
  print(capture: Capture, number: number, file: string | undefined, analysis?: AnalysisResults): void;
}

export function framePrinter(options: PrintingOptions, definitions: Definitions): FramePrinter {
  if (options.field) return fieldsPrinter(options.field, options.format, definitions);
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

function csvPrinter(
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
  output.spaces(2 + Math.max(0, ADDRESS_WIDTH - source.length));
  output.write(source);
  if (source === "" && destination === "") output.spaces(3);
  else output.bytes(ARROW);
  output.write(destination);
  output.spaces(2 + Math.max(0, ADDRESS_WIDTH - destination.length));
  output.write(colours.isColorSupported && packet.protocol === "zcl" ? colours.cyan(subject) : subject);
  output.spaces(1 + Math.max(0, SUBJECT_WIDTH - subject.length));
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

function fieldsPrinter(names: string[], format: Format, definitions: Definitions): FramePrinter {
  const catalogue = new FieldCatalogue(definitions);
  const reader = new FieldReader();
  const slots = names.map((name) => {
    const entry = catalogue.entry(name);
    if (entry === undefined) throw new Error(`there is no field "${name}"; "zigscope fields" lists them`);
    return reader.want(entry);
  });
  const { needsAnalysis } = reader;
  const valuesOf = ({ values, count }: Slot): Slot["values"] => values.slice(0, count);

  if (format === "csv") {
    return csvPrinter(names, needsAnalysis, (capture, number, analysis) => {
      reader.read(capture, number, analysis);
      return slots.map((slot) =>
        valuesOf(slot)
          .map((value) => fieldText(slot.field, value))
          .join(","),
      );
    });
  }
  return {
    needsAnalysis,
    print(capture, number, file, analysis): void {
      reader.read(capture, number, analysis);
      if (format === "text") printFields(slots, file);
      else output.json({ file, ...Object.fromEntries(slots.map((slot) => [slot.field.name, valuesOf(slot)])) });
    },
  };
}

function printFields(slots: Slot[], file: string | undefined): void {
  if (file !== undefined) output.write(`${printable(file)}\t`);
  for (let column = 0; column < slots.length; column++) {
    const { field, values, count } = slots[column];
    for (let index = 0; index < count; index++) {
      const value = values[index];
      if (index > 0) output.byte(0x2c);
      const isPlainInteger =
        field.kind === "number" && field.digits === 0 && typeof value === "number" && (value & 0x7fffffff) === value;
      if (isPlainInteger) output.integer(value);
      else output.write(fieldText(field, value));
    }
    output.byte(column === slots.length - 1 ? 0x0a : 0x09);
  }
}
