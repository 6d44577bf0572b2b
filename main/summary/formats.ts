import { htmlOf } from "./html.ts";
import { markdownOf } from "./markdown.ts";
import type { Summary } from "./summary.ts";

export type SummaryFormat = "markdown" | "html";

export const summaryText = (summaries: Summary[], format: SummaryFormat): string =>
  format === "html" ? htmlOf(summaries) : markdownOf(summaries);
