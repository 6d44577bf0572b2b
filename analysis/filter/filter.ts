import type { Capture } from "../store/capture.ts";
import type { HeaderIndex } from "../store/header-index.ts";
import { compileCondition } from "./conditions.ts";
import type { AnalysisResults } from "./fields/analysis-fields.ts";
import type { FieldCatalogue } from "./fields/catalogue.ts";
import { FilterFields } from "./filter-fields.ts";
import { parseFilter } from "./parser.ts";
import { Terms } from "./terms.ts";

export interface Filter {
  /** Whether `matches` must be given the results of the analysis. */
  needsAnalysis: boolean;
  /** Whether a mark or a comment can change a verdict. */
  readsAnnotations: boolean;
  /** It may fill the capture's one `Packet` again. An `index` changes no verdict, and spares most dissecting. */
  matches(capture: Capture, number: number, analysis?: AnalysisResults, index?: HeaderIndex): boolean;
}

/** Compiles a display filter, or throws a `FilterError`. A blank one matches every frame. */
export function compileFilter(text: string, catalogue: FieldCatalogue): Filter {
  const condition = parseFilter(text);
  if (condition === undefined) return { needsAnalysis: false, readsAnnotations: false, matches: () => true };
  const fields = new FilterFields(catalogue);
  const test = compileCondition(condition, new Terms(text, fields));
  return {
    needsAnalysis: fields.needsAnalysis,
    readsAnnotations: fields.readsAnnotations,
    matches(capture, number, analysis, index): boolean {
      fields.moveTo(capture, number, analysis, index);
      return test();
    },
  };
}
