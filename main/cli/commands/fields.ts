import type { Command } from "commander";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import type { Field } from "../../../dissectors/field.ts";
import { printable } from "../../../dissectors/notation.ts";
import { decodingOptionsFrom } from "../inputs.ts";
import { type DecodingFlags, dissectorOption, examples, type Format, formatOption } from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";
import { printTable } from "../output/table.ts";

export default function fields(program: Command): void {
  program
    .command("fields")
    .description("list the fields that -Y and -e take")
    .argument("[words...]", "only those whose name or description has all of these")
    .addOption(formatOption())
    .addOption(dissectorOption())
    .addHelpText("after", examples("zigscope fields zbee_nwk", "zigscope fields battery voltage"))
    .action(run);
}

async function run(words: string[], options: DecodingFlags & { format: Format }): Promise<void> {
  const matches = ({ name, label }: Field): boolean =>
    words.every((word) => `${name} ${label}`.toLowerCase().includes(word.toLowerCase()));
  const found = new FieldCatalogue((await decodingOptionsFrom(options)).definitions).all().filter(matches);
  if (found.length === 0)
    warn(`no field has ${words.map((word) => `"${word}"`).join(" and ")} in its name or description`);

  if (options.format === "text") {
    return printTable<Field>(
      [
        { title: "Field", text: ({ name }) => name, widest: 72 },
        { title: "Type", text: ({ kind }) => kind },
        { title: "Description", text: ({ label, unit }) => printable(unit ? `${label} (${unit})` : label) },
      ],
      found,
    );
  }
  if (options.format === "csv") output.line(csvLine(["name", "type", "description", "unit"]));
  for (const { name, kind, label, unit, values } of found) {
    if (options.format === "csv") output.line(csvLine([name, kind, label, unit ?? ""]));
    else output.json({ name, type: kind, description: label, unit, values });
  }
  await output.flush();
}
