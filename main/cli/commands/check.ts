import type { Command } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import { type FindingGroup, SEVERITIES } from "../../../analysis/findings/findings.ts";
import { framesNeedingKeys } from "../../../analysis/keys/undecrypted-frames.ts";
import type { FindingJson } from "../../../analysis/results/finding-json.ts";
import { findingJson } from "../../../analysis/results/finding-json.ts";
import { counted, describeDuration, grouped } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import {
  type Analysed,
  type AnalysingOptions,
  analysingCommand,
  forEachAnalysis,
  framesText,
  RecordPrinter,
} from "../analysing.ts";
import { examples } from "../options.ts";
import { colours, output } from "../output/output.ts";
import { type Column, printTable } from "../output/table.ts";
import { wrap } from "../output/wrap.ts";

interface Options extends AnalysingOptions {
  all?: boolean;
}

const PAINTS: Record<Severity, (text: string) => string> = {
  error: colours.red,
  warning: colours.yellow,
  note: colours.cyan,
};
const INDENT = " ".repeat("warning  ".length);
/** Of one kind, so many groups are spelt out, and the rest get a line each. */
const GROUPS_EXPLAINED = 3;
/** More groups than this do not fit a screen, and so get an overview first. */
const GROUPS_ON_A_SCREEN = 4;
const DEVICES_NAMED = 2;
/** The sniffer's losses are mentioned from this share on, if there are enough secured frames to tell. */
const NOTABLE_LOSS_SHARE = 0.01;
const ENOUGH_COUNTERS = 300;

export default function check(program: Command): void {
  analysingCommand(program, "check", "say what went wrong, worst first; exit status 1 if that is an error")
    .option("--all", "spell out every occurrence, in place of the first of each group")
    .addHelpText(
      "after",
      examples(
        "zigscope check home.pcapng",
        'zigscope check home.pcapng -Y "zbee_nwk.addr == 0x1a2b" --all',
        "zigscope check captures/ --format ndjson",
      ),
    )
    .action(run);
}

function run(paths: string[], options: Options): Promise<void> {
  const printer = new RecordPrinter<FindingJson>(options.format, {
    code: ({ code }) => code,
    severity: ({ severity }) => severity,
    frame: ({ frame }) => frame,
    time: ({ time }) => time,
    device: ({ device }) => device,
    message: ({ message }) => message,
    evidence: ({ evidence }) => evidence,
    relatedFrames: ({ relatedFrames }) => relatedFrames.join(" "),
  });
  return forEachAnalysis(paths, options, (analysed) => {
    const { analysis, matches, source } = analysed;
    const groups = analysis.findings.groups(matches);
    // Set first, for a reader that closes the pipe early; an unreadable file's 2 stands.
    if (groups.some(({ severity }) => severity === "error")) process.exitCode ||= 1;
    if (options.format === "text") return printText(analysed, groups, options.all === true);
    return printer.print(occurrencesOf(analysis, groups), source);
  });
}

function* occurrencesOf(analysis: Analysis, groups: FindingGroup[]): Generator<FindingJson> {
  for (const { occurrences } of groups)
    for (const id of occurrences) yield findingJson(analysis, analysis.findings.get(id));
}

async function printText({ analysis, matches }: Analysed, groups: FindingGroup[], all: boolean): Promise<void> {
  output.line(headline(analysis, groups, matches !== undefined));
  const kinds = bySeverityAndKind(groups);
  if (groups.length > GROUPS_ON_A_SCREEN) {
    output.line();
    await printTable(overviewColumns(analysis), kinds);
  }
  for (const alike of kinds) {
    const explained = all || alike.length === GROUPS_EXPLAINED + 1 ? alike.length : GROUPS_EXPLAINED;
    for (const group of alike.slice(0, explained)) {
      for (const ids of all ? group.occurrences.map((id) => [id]) : [group.occurrences]) {
        printGroup(analysis, group, ids);
        await output.flush();
      }
    }
    if (alike.length > explained)
      output.line(`\n${INDENT}${colours.bold(`More of ${alike[0].kind.code}`)} (--all spells them out)`);
    for (const { occurrences } of alike.slice(explained)) {
      const [sentence] = analysis.findings.get(occurrences[0]).message.split(/(?<=\.) /);
      for (const [index, line] of wrap(
        `${sentence} (${occurrencesText(analysis, occurrences)})`,
        INDENT.length,
      ).entries())
        output.line(`${INDENT.slice(2)}${index === 0 ? "- " : "  "}${line}`);
    }
  }
}

function bySeverityAndKind(groups: FindingGroup[]): FindingGroup[][] {
  const runs = new Map<string, FindingGroup[]>();
  for (const group of groups) {
    const key = `${group.severity} ${group.kind.code}`;
    const run = runs.get(key);
    if (run) run.push(group);
    else runs.set(key, [group]);
  }
  const rank = ([{ severity }]: FindingGroup[]): number => SEVERITIES.indexOf(severity);
  return [...runs.values()].sort((a, b) => rank(a) - rank(b) || timesOf(b) - timesOf(a));
}

const timesOf = (groups: FindingGroup[]): number =>
  groups.reduce((sum, { occurrences }) => sum + occurrences.length, 0);

const overviewColumns = (analysis: Analysis): Column<FindingGroup[]>[] => [
  { title: "Severity", text: ([{ severity }]) => severity, paint: (text, [{ severity }]) => PAINTS[severity](text) },
  { title: "Finding", text: ([{ kind }]) => kind.code },
  { title: "Times", alignRight: true, text: (alike) => grouped(timesOf(alike)) },
  { title: "Devices", text: (alike) => devicesText(analysis, alike) },
];

function devicesText({ capture }: Analysis, groups: FindingGroup[]): string {
  const labels = [...new Set(groups.flatMap(({ device }) => (device ? capture.labelOf(device) : [])))];
  const others = labels.length - DEVICES_NAMED;
  return labels.slice(0, DEVICES_NAMED).join(", ") + (others > 0 ? ` and ${others} more` : "");
}

function headline({ capture, transactions, devices }: Analysis, groups: FindingGroup[], isFiltered: boolean): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = groups.filter((group) => group.severity === severity);
    return length === 0 ? [] : PAINTS[severity](counted(length, severity));
  });
  const length = capture.count === 0 ? 0 : capture.timeOf(capture.count) - capture.startTime;
  const undecrypted = framesNeedingKeys(capture);
  const missedShare = capture.securedFrames < ENOUGH_COUNTERS ? 0 : devices.missedShare;
  const verdict = counts.join(", ") || (isFiltered ? "No finding matches the filter" : "Nothing found");
  const scope = [
    `${counted(capture.count, "frame")}${length >= 1 ? ` over ${describeDuration(length)}` : ""}`,
    `ZCL transactions: ${grouped(transactions.select().length)}`,
    ...(missedShare < NOTABLE_LOSS_SHARE ? [] : [`not heard, by the counters: ${Math.round(100 * missedShare)} %`]),
    ...(undecrypted === 0 ? [] : [`not checked for want of a key: ${grouped(undecrypted)}`]),
  ];
  return `${colours.bold(verdict)}  ${colours.dim(`(${scope.join("; ")})`)}`;
}

const occurrencesText = ({ findings }: Analysis, ids: number[]): string =>
  framesText(ids.map((id) => findings.frameOf(id)));

function printGroup(analysis: Analysis, { severity, kind }: FindingGroup, ids: number[]): void {
  const { message, evidence } = analysis.findings.get(ids[0]);
  const badge = PAINTS[severity](severity.padEnd(INDENT.length));
  output.line(`\n${badge}${colours.bold(kind.code)}  ${colours.dim(occurrencesText(analysis, ids))}`);
  for (const line of wrap(message, INDENT.length)) output.line(INDENT + line);
  for (const line of wrap(`Evidence${ids.length > 1 ? " for the first" : ""}: ${evidence}`, INDENT.length))
    output.line(INDENT + colours.dim(line));
}
