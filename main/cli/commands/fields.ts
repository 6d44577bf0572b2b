import type { Command } from "commander";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { addZclFields } from "../../../analysis/filter/heard-values.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import type { Field } from "../../../dissectors/field.ts";
import { printable } from "../../../dissectors/notation.ts";
import { decodingOptionsFrom, forEachCapture } from "../inputs.ts";
import { addDecodingOptions, type DecodingFlags, examples, type Format, formatOption } from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";
import { printTable } from "../output/table.ts";

interface Options extends DecodingFlags {
  format: Format;
  in?: string;
}

export default function fields(program: Command): void {
  const command = program
    .command("fields")
    .description("list the fields that -Y and -e take")
    .argument("[words...]", "only those whose name or description has all of these")
    .option("--in <capture>", "put first, and mark, the clusters' fields that this capture holds")
    .addOption(formatOption());
  addDecodingOptions(command)
    .addHelpText(
      "after",
      examples("zigscope fields zbee_nwk", "zigscope fields battery voltage", "zigscope fields tuya --in home.pcapng"),
    )
    .action(run);
}

async function run(words: string[], options: Options): Promise<void> {
  const matches = ({ name, label }: Field): boolean =>
    words.every((word) => `${name} ${label}`.toLowerCase().includes(word.toLowerCase()));
  const decoding = await decodingOptionsFrom(options);
  const held = new Set<string>();
  if (options.in !== undefined) {
    await forEachCapture([options.in], decoding, (capture) => {
      for (let number = 1; number <= capture.count; number++)
        if (capture.hasUpperLayers(number)) addZclFields(capture.packet(number), held);
    });
  }
  const found = new FieldCatalogue(decoding.definitions)
    .all()
    .filter(matches)
    .sort((a, b) => Number(held.has(b.name)) - Number(held.has(a.name)));
  if (found.length === 0)
    warn(`no field has ${words.map((word) => `"${word}"`).join(" and ")} in its name or description`);

  if (options.format === "text") {
    return printTable<Field>(
      [
        { title: "Field", text: ({ name }) => name, widest: 72 },
        { title: "Type", text: ({ kind }) => kind },
        ...(held.size > 0 ? [{ title: "In capture", text: ({ name }: Field) => (held.has(name) ? "yes" : "") }] : []),
        { title: "Description", text: ({ label, unit }) => printable(unit ? `${label} (${unit})` : label) },
      ],
      found,
    );
  }
  if (options.format === "csv") output.line(csvLine(["name", "type", "description", "unit"]));
  for (const { name, kind, label, unit, values } of found) {
    if (options.format === "csv") output.line(csvLine([name, kind, label, unit ?? ""]));
    else output.json({ name, type: kind, description: label, unit, values, inCapture: held.has(name) || undefined });
  }
  await output.flush();
}
