import type { AnalysisResults } from "../../../analysis/filter/fields/analysis-fields.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { output } from "./output.ts";

export interface FramePrinter {
  needsAnalysis: boolean;
  /** `file` is set when each row must name its file. */
  print(capture: Capture, number: number, file: string | undefined, analysis?: AnalysisResults): void;
  /** Prints what follows the last frame. */
  end?(): void;
}

export function csvPrinter(
  titles: string[],
  needsAnalysis: boolean,
  cellsOf: (capture: Capture, number: number, analysis?: AnalysisResults) => (string | number)[],
): FramePrinter {
  const [heading, headingWithFile] = [titles, ["file", ...titles]].map((cells) => `${csvLine(cells)}\n`);
  return {
    needsAnalysis,
    print(capture, number, file, analysis): void {
      output.lead(file === undefined ? heading : headingWithFile);
      const cells = cellsOf(capture, number, analysis);
      output.line(csvLine(file === undefined ? cells : [file, ...cells]));
    },
  };
}
