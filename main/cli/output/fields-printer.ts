// Prints the fields of `-e`.

import type { AnalysisResults } from "../../../analysis/filter/fields/analysis-fields.ts";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { FieldReader, type Slot } from "../../../analysis/filter/fields/field-reader.ts";
import { nearestField } from "../../../analysis/filter/nearest-field.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { printable } from "../../../dissectors/notation.ts";
import { fieldText } from "../../../dissectors/output/field-text.ts";
import type { Definitions } from "../../../dissectors/zcl/definitions.ts";
import type { Format } from "../options.ts";
import { type FieldLayout, jsonRows, separatedRows } from "./field-layouts.ts";
import { output } from "./output.ts";
import type { FramePrinter } from "./printer.ts";
import { csvPrinter } from "./printer.ts";
import type { TimeText } from "./time-text.ts";

interface FieldsOptions {
  format: Format;
  fieldLayout: FieldLayout | undefined;
  timeText: TimeText | undefined;
}

const TIME_COLUMN = "_ws.col.Time";

function unknownField(name: string, catalogue: FieldCatalogue): Error {
  const similar = nearestField(name, catalogue);
  return new Error(
    `there is no field "${name}"; ${similar ? `did you mean ${similar}?` : '"zigscope fields" lists them'}`,
  );
}

export function fieldsPrinter(names: string[], options: FieldsOptions, definitions: Definitions): FramePrinter {
  const { format, fieldLayout, timeText } = options;
  const catalogue = new FieldCatalogue(definitions);
  const reader = new FieldReader();
  const slots = names.map((name) => {
    const entry = catalogue.entry(name);
    if (entry === undefined) throw unknownField(name, catalogue);
    return reader.want(entry);
  });
  const timeSlot = timeText && slots[names.indexOf(TIME_COLUMN)];
  const read = (capture: Capture, number: number, analysis: AnalysisResults | undefined): void => {
    reader.readValues(capture, number, analysis);
    if (timeText && timeSlot) timeSlot.values[0] = timeText(capture, number);
  };
  const { needsAnalysis } = reader;
  const valuesOf = ({ values, count }: Slot): Slot["values"] => values.slice(0, count);

  if (format === "csv") {
    return csvPrinter(names, needsAnalysis, (capture, number, analysis) => {
      read(capture, number, analysis);
      return slots.map((slot) =>
        valuesOf(slot)
          .map((value) => fieldText(slot.field, value))
          .join(","),
      );
    });
  }
  if (fieldLayout) {
    const { printRow, end } = fieldLayout.json ? jsonRows(names) : separatedRows(names, fieldLayout);
    return {
      needsAnalysis,
      print(capture, number, file, analysis): void {
        read(capture, number, analysis);
        printRow(slots, file, capture.timeOf(number));
      },
      end,
    };
  }
  return {
    needsAnalysis,
    print(capture, number, file, analysis): void {
      read(capture, number, analysis);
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
