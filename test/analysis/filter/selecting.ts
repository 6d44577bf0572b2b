import type { Analysis } from "../../../analysis/analysis.ts";
import { FieldCatalogue } from "../../../analysis/filter/fields/catalogue.ts";
import { compileFilter } from "../../../analysis/filter/filter.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import type { HeaderIndex } from "../../../analysis/store/header-index.ts";

export const numbersIn = (capture: Capture) => Array.from({ length: capture.count }, (_, index) => index + 1);

const catalogues = new WeakMap<object, FieldCatalogue>();

/** The numbers of the frames that a filter selects. */
export function select(capture: Capture, text: string, analysis?: Analysis, index?: HeaderIndex) {
  const { definitions } = capture;
  if (!catalogues.has(definitions)) catalogues.set(definitions, new FieldCatalogue(definitions));
  const filter = compileFilter(text, catalogues.get(definitions));
  return numbersIn(capture).filter((number) => filter.matches(capture, number, analysis, index));
}
