import type { Capture } from "../../../analysis/capture.ts";
import type { AnalysisResults } from "../../../analysis/fields/analysis-fields.ts";
import { FieldCatalogue } from "../../../analysis/fields/catalogue.ts";
import { compileFilter } from "../../../analysis/filter/filter.ts";

/** The numbers of the frames that a filter selects. */
export function select(capture: Capture, text: string, analysis?: AnalysisResults) {
  const filter = compileFilter(text, new FieldCatalogue(capture.definitions));
  return Array.from({ length: capture.count }, (_, index) => index + 1).filter((number) =>
    filter.matches(capture, number, analysis),
  );
}
