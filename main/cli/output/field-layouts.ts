// The fields of `-e`, laid out as tshark's `-E` and `-T json` ask.
import type { Slot } from "../../../analysis/filter/fields/field-reader.ts";
import { printable } from "../../../dissectors/notation.ts";
import { fieldText } from "../../../dissectors/output/field-text.ts";
import { output } from "./output.ts";
import { localDate } from "./time-text.ts";

/** tshark's `-E`, and whether `-T` asks for JSON. */
export interface FieldLayout {
  json?: boolean;
  bom?: boolean;
  header?: boolean;
  separator?: string;
  aggregator?: string;
  quote?: string;
  occurrence?: "first" | "last" | "all";
}

interface Rows {
  printRow(slots: Slot[], file: string | undefined, time: number): void;
  end(): void;
}

export function separatedRows(names: string[], layout: FieldLayout): Rows {
  const { separator = "\t", aggregator = ",", quote = "", occurrence = "all" } = layout;
  const [heading, headingWithFile] = [names, ["file", ...names]].map(
    (titles) => (layout.bom ? "\ufeff" : "") + (layout.header ? `${titles.join(separator)}\n` : ""),
  );
  // A quote within a value is doubled, so that text from a capture cannot end its cell.
  const quoted = (text: string): string => (quote ? quote + text.replaceAll(quote, quote + quote) + quote : text);
  const cellOf = ({ field, values, count }: Slot): string => {
    if (count === 0) return "";
    const chosen = values.slice(occurrence === "last" ? count - 1 : 0, occurrence === "first" ? 1 : count);
    return quoted(chosen.map((value) => fieldText(field, value)).join(aggregator));
  };
  return {
    printRow(slots, file): void {
      output.lead(file === undefined ? heading : headingWithFile);
      output.line([...(file === undefined ? [] : [quoted(printable(file))]), ...slots.map(cellOf)].join(separator));
    },
    end: () => output.lead(heading),
  };
}

/** One array of packets, in which every value is text. */
export function jsonRows(names: string[]): Rows {
  return {
    printRow(slots, file, time): void {
      const layers = slots.flatMap(({ field, values, count }, column) =>
        count === 0 ? [] : [[names[column], values.slice(0, count).map((value) => fieldText(field, value))]],
      );
      const packet = {
        _index: `packets-${localDate(time)}`,
        _type: "doc",
        _score: null,
        _source: { file: file && printable(file), layers: Object.fromEntries(layers) },
      };
      output.lead("[\n", ",\n");
      output.write(JSON.stringify(packet, null, 2).replace(/^/gm, "  "));
    },
    end: () => output.lead("[]\n", "\n]\n"),
  };
}
