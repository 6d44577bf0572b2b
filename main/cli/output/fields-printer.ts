// Prints the fields of `-e`.
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { FieldReader, type Slot } from "../../../analysis/filter/fields/field-reader.ts";
import { nearestName } from "../../../analysis/filter/nearest.ts";
import { printable } from "../../../dissectors/notation.ts";
import { fieldText } from "../../../dissectors/output/field-text.ts";
import type { Definitions } from "../../../dissectors/zcl/definitions.ts";
import type { Format } from "../options.ts";
import { output } from "./output.ts";
import type { FramePrinter } from "./printer.ts";
import { csvPrinter } from "./printer.ts";

function unknownField(name: string, catalogue: FieldCatalogue): Error {
  const similar = nearestName(
    name,
    catalogue.all().map((field) => field.name),
  );
  return new Error(
    `there is no field "${name}"; ${similar ? `did you mean ${similar}?` : '"zigscope fields" lists them'}`,
  );
}

export function fieldsPrinter(names: string[], format: Format, definitions: Definitions): FramePrinter {
  const catalogue = new FieldCatalogue(definitions);
  const reader = new FieldReader();
  const slots = names.map((name) => {
    const entry = catalogue.entry(name);
    if (entry === undefined) throw unknownField(name, catalogue);
    return reader.want(entry);
  });
  const { needsAnalysis } = reader;
  const valuesOf = ({ values, count }: Slot): Slot["values"] => values.slice(0, count);

  if (format === "csv") {
    return csvPrinter(names, needsAnalysis, (capture, number, analysis) => {
      reader.readValues(capture, number, analysis);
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
      reader.readValues(capture, number, analysis);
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
