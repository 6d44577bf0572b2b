// The text of `check`: the verdict, then the causes with their symptoms counted beneath.

import type { Analysis } from "../../../analysis/analysis.ts";
import type { FindingKind } from "../../../analysis/findings/rule.ts";
import type { Cause, Diagnosis } from "../../../analysis/results/diagnosis.ts";
import { findingsUnder, ownCauses } from "../../../analysis/results/diagnosis.ts";
import {
  causeHeadline,
  devicesText,
  momentText,
  neighboursText,
  nothingToJudge,
  scopeOf,
  verdictSentences,
} from "../../../analysis/results/diagnosis-text.ts";
import { counted, grouped } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import type { Analysed } from "../analysing.ts";
import { colours, output } from "./output.ts";
import { wrap } from "./wrap.ts";

const PAINTS: Record<Severity, (text: string) => string> = {
  error: colours.red,
  warning: colours.yellow,
  note: colours.cyan,
};
const INDENT = " ".repeat("warning  ".length);
/** Without `--all`, the whole text fits in this many lines. */
const SCREEN_LINES = 58;
/** So many of the causes keep a line of their own, however many before them are spelt out. */
const SHORT_LINES = 12;
const MOMENTS_SHOWN = 3;
const NETWORKS_JUDGED = 4;

const indented = (text: string, paint = (line: string): string => line): string[] =>
  wrap(text, INDENT.length).map((line) => INDENT + paint(line));

export async function printDiagnosis(
  { analysis, matches }: Analysed,
  diagnosis: Diagnosis,
  all: boolean,
): Promise<void> {
  const causes = ownCauses(diagnosis);
  const opening = openingLines(analysis, diagnosis, matches !== undefined);
  const neighbours = neighboursText(diagnosis.networks);
  const closing =
    neighbours === undefined
      ? []
      : ["", ...wrap(`${neighbours} They add nothing to the verdict.`, 0).map((line) => colours.dim(line))];
  for (const line of opening) output.line(line);
  if (all) for (const cause of causes) await printWhole(analysis, cause);
  else
    for (const line of screenful(analysis, causes, SCREEN_LINES - opening.length - closing.length)) output.line(line);
  for (const line of closing) output.line(line);
}

function openingLines(analysis: Analysis, diagnosis: Diagnosis, isFiltered: boolean): string[] {
  const own = diagnosis.networks.filter((network) => network.own);
  const scope = wrap(`(${scopeOf(analysis, diagnosis).join("; ")})`, 0).map((line) => colours.dim(line));
  if (isFiltered) {
    const count = ownCauses(diagnosis).length;
    return [
      colours.bold(
        count === 0
          ? "No finding matches the filter."
          : `${counted(count, "cause")} behind the findings that match the filter.`,
      ),
      ...scope,
    ];
  }
  const verdicts = own.slice(0, NETWORKS_JUDGED).flatMap((network) => {
    const [verdict, ...grounds] = verdictSentences(analysis, network);
    return [colours.bold(verdict), ...(grounds.length === 0 ? [] : wrap(grounds.join(" "), 0))];
  });
  const more =
    own.length > NETWORKS_JUDGED
      ? [`"zigscope networks" has the verdicts on your ${own.length - NETWORKS_JUDGED} other networks.`]
      : [];
  return [...(own.length === 0 ? wrap(nothingToJudge(analysis, diagnosis), 0) : verdicts), ...more, ...scope];
}

/** As many causes spelt out as leave room for a line about each of the next; notes are only counted, beside any fault. */
function screenful(analysis: Analysis, causes: Cause[], room: number): string[] {
  const faults = causes.filter(({ severity }) => severity !== "note");
  const notes = causes.slice(faults.length);
  const listed = faults.length > 0 ? faults : notes;
  const footer = faults.length > 0 && notes.length > 0 ? ["", ...notesLines(notes)] : [];
  const lines: string[] = [];
  let shown = 0;
  const spelt = new Set<FindingKind>();
  for (; shown < listed.length; shown++) {
    // The advice on a kind is given once.
    const block = ["", ...causeLines(analysis, listed[shown], !spelt.has(listed[shown].kind))];
    const rest = Math.min(listed.length - shown - 1, SHORT_LINES);
    if (lines.length + block.length + (rest > 0 ? rest + 2 : 0) + footer.length > room) break;
    spelt.add(listed[shown].kind);
    lines.push(...block);
  }
  if (shown === listed.length) return [...lines, ...footer];
  lines.push("");
  for (; shown < listed.length; shown++) {
    const heading = headingLines(
      listed[shown].severity,
      `${causeHeadline(analysis, listed[shown])} (frame ${analysis.findings.frameOf(listed[shown].ids[0])})`,
    );
    if (lines.length + heading.length + 1 + footer.length > room) break;
    lines.push(...heading);
  }
  const left = listed.length - shown;
  return [
    ...lines,
    colours.dim(`${INDENT}${left > 0 ? `And ${counted(left, "more cause")}. ` : ""}--all spells out every finding.`),
    ...footer,
  ];
}

function notesLines(notes: Cause[]): string[] {
  const counts = new Map<string, number>();
  for (const { kind, ids } of notes) counts.set(kind.code, (counts.get(kind.code) ?? 0) + ids.length);
  return headingLines(
    "note",
    `${Array.from(counts, ([code, count]) => `${grouped(count)} ${code}`).join(", ")} (--all shows them)`,
    colours.dim,
  );
}

function headingLines(severity: Severity, text: string, paint = (line: string): string => line): string[] {
  const [first, ...rest] = indented(text, paint);
  return [PAINTS[severity](severity.padEnd(INDENT.length)) + first.slice(INDENT.length), ...rest];
}

function causeLines(analysis: Analysis, cause: Cause, withAdvice: boolean): string[] {
  const { kind, severity, ids, example, symptoms } = cause;
  const { what, message, evidence, frame } = analysis.findings.get(example);
  const moments = ids.slice(0, MOMENTS_SHOWN).map((id) => momentText(analysis, id));
  const explains = symptoms.map(({ kind, ids, devices }) => {
    const who =
      devices.length === 0 || (devices.length === 1 && devices[0] === cause.device)
        ? ""
        : ` (${devicesText(analysis, devices)})`;
    return `${grouped(ids.length)} ${kind.code}${who}`;
  });
  const words = withAdvice || kind.headline === undefined ? message : what;
  return [
    ...headingLines(severity, `${causeHeadline(analysis, cause)}  [${kind.code}]`, colours.bold),
    ...indented(`At ${moments.join(", ")}${ids.length > moments.length ? ", …" : ""}`, colours.dim),
    ...indented(ids.length > 1 ? `Frame ${frame}: ${words}` : words),
    ...indented(`Evidence: ${evidence}`, colours.dim),
    ...(explains.length === 0 ? [] : indented(`Explains: ${explains.join(", ")}`)),
  ];
}

/** Each occurrence of a cause, followed by those that it explains. */
async function printWhole(analysis: Analysis, cause: Cause): Promise<void> {
  const { findings } = analysis;
  const ids = findingsUnder(cause).sort(
    (a, b) =>
      findings.rootOf(a) - findings.rootOf(b) ||
      Number(findings.causeOf(a) !== undefined) - Number(findings.causeOf(b) !== undefined) ||
      a - b,
  );
  for (const id of ids) {
    const { kind, severity, message, evidence, cause: because } = findings.get(id);
    const lines = [
      "",
      ...headingLines(
        severity,
        `${because === undefined ? "" : "↳ "}${kind.code}  at ${momentText(analysis, id)}`,
        colours.bold,
      ),
      ...indented(message),
      ...indented(`Evidence: ${evidence}`, colours.dim),
    ];
    for (const line of lines) output.line(line);
    await output.flush();
  }
}
