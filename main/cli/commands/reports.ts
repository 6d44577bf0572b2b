import type { Command } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import { overdueReports } from "../../../analysis/findings/rules/report-overdue.ts";
import { POINT_SOURCES } from "../../../analysis/reporting/readings.ts";
import { describeConfig, type ReportingConfig, type Series } from "../../../analysis/reporting/series.ts";
import type { CsvCell } from "../../../analysis/results/csv.ts";
import type { ChosenSeries } from "../../../analysis/results/series-json.ts";
import {
  chooseSeries,
  gapsOf,
  type PointJson,
  pointJson,
  type SeriesHeadJson,
  seriesHeadJson,
} from "../../../analysis/results/series-json.ts";
import { statusLabel } from "../../../analysis/transactions/results.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { calendarOf, describe, unitOf, withUnit } from "../../../dissectors/layout/meaning.ts";
import { counted, describeDuration, grouped, hex16, printable } from "../../../dissectors/notation.ts";
import type { Analysed } from "../analysing.ts";
import {
  type AnalysingOptions,
  analysingCommand,
  elapsed,
  forEachAnalysis,
  framesText,
  mapped,
  ownFirst,
  RecordPrinter,
} from "../analysing.ts";
import { examples } from "../options.ts";
import { jsonText } from "../output/json-writer.ts";
import { colours, output } from "../output/output.ts";
import type { Source } from "../sources.ts";

interface Options extends AnalysingOptions {
  all?: boolean;
  verbose?: boolean;
}

type PointRow = SeriesHeadJson & { point: PointJson };

const POINTS_PER_FLUSH = 2048;
const BARS = "▁▂▃▄▅▆▇█";
const CHART_WIDTH = 24;
const LONGEST_VALUE = 60;
const CONFIGS_SHOWN = 3;
const CONFIG_VERBS = {
  accepted: "set to report",
  "read-back": "says that it reports",
  listed: "set to report",
  unconfirmed: "asked, with no response heard, to report",
};

export default function reports(program: Command): void {
  analysingCommand(program, "reports", "follow each attribute's values, against its reporting configuration")
    .option("--all", "in text, also list names, and attributes that were read only once or twice")
    .option("-V, --verbose", "in text, list every value")
    .addHelpText(
      "after",
      examples(
        "zigscope reports home.pcapng",
        'zigscope reports home.pcapng -V -Y "zbee_nwk.src == 0x52d4"',
        "zigscope reports home.pcapng --format csv > values.csv",
      ),
    )
    .action(run);
}

function run(paths: string[], options: Options): Promise<void> {
  const csv = new RecordPrinter<PointRow>("csv", {
    device: ({ device }) => device,
    endpoint: ({ endpoint }) => endpoint,
    cluster: ({ cluster }) => cluster.name ?? hex16(cluster.id),
    attribute: ({ attribute }) => attribute.name ?? hex16(attribute.id),
    frame: ({ point }) => point.frame,
    time: ({ point }) => point.time,
    source: ({ point }) => point.source,
    raw: ({ point }) => cellOf(point.raw),
    value: ({ point }) => cellOf(point.value === undefined ? point.raw : point.value),
    unit: ({ point }) => point.unit,
  });
  const print = async (analysed: Analysed): Promise<void> => {
    const { analysis, matches, source } = analysed;
    const chosen = ownFirst(
      analysed,
      options.format,
      chooseSeries(analysis, matches),
      ({ series }) => analysis.devices.of(series.device).network,
    );
    if (options.format === "text") return printText(analysis, chosen, options);
    if (options.format === "csv") return csv.print(pointRows(analysis, chosen), source);
    for (const each of chosen) await printJson(analysis, each, source);
  };
  return forEachAnalysis(paths, options, print, { independent: true });
}

function cellOf(value: PointJson["raw" | "value"]): CsvCell {
  const cell = Array.isArray(value) ? value.join(", ") : value;
  return typeof cell === "string" ? printable(cell) : cell;
}

function* pointRows(analysis: Analysis, chosen: ChosenSeries[]): Generator<PointRow> {
  for (const { series, points } of chosen) {
    const head = seriesHeadJson(analysis, series);
    yield* mapped(points, (point) => ({ ...head, point: pointJson(analysis, series, point) }));
  }
}

/** A series can have millions of points, so its line is written a point at a time. */
async function printJson(analysis: Analysis, { series, points }: ChosenSeries, { file }: Source): Promise<void> {
  output.write(`${jsonText({ file, ...seriesHeadJson(analysis, series) }).slice(0, -1)},"points":[`);
  for (const [index, point] of points.entries()) {
    output.write((index === 0 ? "" : ",") + jsonText(pointJson(analysis, series, point)));
    if (index % POINTS_PER_FLUSH === 0) await output.flush();
  }
  output.line("]}");
}

const isNumber = ({ points }: Series, point: number): boolean => !Number.isNaN(points.value[point]);

async function printText(analysis: Analysis, chosen: ChosenSeries[], options: Options): Promise<void> {
  const isFollowed = ({ series, points }: ChosenSeries): boolean =>
    series.reports > 0 || series.configs.length > 0 || points.filter((point) => isNumber(series, point)).length > 2;
  const shown = options.all ? chosen : chosen.filter(isFollowed);
  const hidden = chosen.length - shown.length;
  const devices = new Set(shown.map(({ series }) => series.device)).size;
  const headline =
    shown.length === 0 ? "No reports" : `${grouped(shown.length)} series from ${counted(devices, "device")}`;
  output.line(
    colours.bold(headline) + (hidden === 0 ? "" : colours.dim(`  (--all adds ${hidden} that were only read)`)),
  );

  const overdue = new Map<Series, number>();
  for (const { series } of overdueReports(analysis)) overdue.set(series, (overdue.get(series) ?? 0) + 1);
  const width = shown.reduce((widest, { series }) => Math.max(widest, titleOf(series).length), 0);
  let device: Node | undefined;
  for (const each of shown) {
    if (each.series.device !== device) output.line(`\n${colours.bold(analysis.capture.labelOf(each.series.device))}`);
    device = each.series.device;
    output.line(
      `  ${colours.cyan(titleOf(each.series).padEnd(width))}  ${sparkline(analysis, each)}  ${valuesText(analysis, each)}`,
    );
    for (const line of configLines(each.series)) output.line(`      ${line}`);
    const timing = timingText(analysis, each.series, overdue.get(each.series) ?? 0);
    if (timing !== "") output.line(`      ${timing}`);
    if (options.verbose) await printPoints(analysis, each);
  }
}

function titleOf({ endpoint, cluster, attribute }: Series): string {
  const title = `${cluster.name ?? hex16(cluster.id)}: ${attribute.name ?? hex16(attribute.id)}`;
  return printable(endpoint === 1 ? title : `${title} (endpoint ${endpoint})`);
}

function valueText({ reporting }: Analysis, series: Series, point: number): string {
  const item = reporting.itemAt(series, point);
  return item === undefined ? "no value" : printable(describe(item));
}

function valuesText(analysis: Analysis, { series, points }: ChosenSeries): string {
  if (points.length === 0) return colours.dim("no value heard");
  const last = valueText(analysis, series, points[points.length - 1]);
  const text = last.length > LONGEST_VALUE ? `${last.slice(0, LONGEST_VALUE)}…` : last;
  const [low, high] = rangeOf({ series, points });
  const unit = series.latest && unitOf(series.latest);
  const isDate = series.latest !== undefined && calendarOf(series.latest) !== undefined;
  const range =
    low < high && !series.discrete && !isDate ? `, ${withUnit(low, undefined)} to ${withUnit(high, unit)}` : "";
  return points.length === 1 ? text : `${text} ${colours.dim(`(last of ${grouped(points.length)}${range})`)}`;
}

function rangeOf({ series, points }: ChosenSeries): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of mapped(points, (point) => series.points.value[point])) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The whole capture from left to right, with the highest value in each stretch and a blank where there is none. */
function sparkline({ capture }: Analysis, chosen: ChosenSeries): string {
  const { series, points } = chosen;
  const length = capture.timeOf(capture.count) - capture.startTime;
  const [low, high] = rangeOf(chosen);
  const levels: (number | undefined)[] = new Array(CHART_WIDTH).fill(undefined);
  for (const point of points) {
    const share = (capture.timeOf(series.points.frame[point]) - capture.startTime) / length || 0;
    const column = Math.max(0, Math.min(CHART_WIDTH - 1, Math.floor(share * CHART_WIDTH)));
    const level = Math.round(((series.points.value[point] - low) / (high - low || 1)) * (BARS.length - 1));
    if (!Number.isNaN(level)) levels[column] = Math.max(levels[column] ?? 0, level);
  }
  return levels.map((level) => (level === undefined ? " " : BARS[level])).join("");
}

function configText(config: ReportingConfig): string {
  const text = printable(describeConfig(config));
  if (config.state === "rejected") return colours.yellow(`refused with ${statusLabel(config.status ?? 0)}: ${text}`);
  return `${CONFIG_VERBS[config.state]} ${text}`;
}

/** The latest few. Hubs send the same configuration again and again, and such a run takes one line. */
function configLines({ configs }: Series): string[] {
  const runs: { text: string; frames: number[]; origin?: string }[] = [];
  for (const config of configs) {
    const text = configText(config);
    const run = runs.at(-1);
    if (run?.text === text && run.origin === undefined) run.frames.push(config.frame);
    else runs.push({ text, frames: [config.frame], origin: config.origin });
  }
  return runs
    .slice(-CONFIGS_SHOWN)
    .map(({ text, frames, origin }) => `${text} (${origin ? `by ${printable(origin)}` : framesText(frames)})`);
}

function timingText(analysis: Analysis, series: Series, overdue: number): string {
  const parts: string[] = [];
  const gaps = gapsOf(analysis, series);
  if (gaps !== undefined) {
    const [min, median, max] = [gaps.min, gaps.median, gaps.max].map(describeDuration);
    const usual = gaps.count > 2 ? `, typically ${median}` : "";
    parts.push(colours.dim(min === max ? `heard ${min} apart` : `heard ${min} to ${max} apart${usual}`));
  }
  if (overdue > 0) parts.push(colours.yellow(`overdue ${overdue === 1 ? "once" : `${overdue} times`}`));
  return parts.join("; ");
}

async function printPoints(analysis: Analysis, { series, points }: ChosenSeries): Promise<void> {
  for (const [index, point] of points.entries()) {
    const frame = series.points.frame[point];
    const where = `${String(frame).padStart(12)} ${elapsed(analysis, analysis.capture.timeOf(frame)).padStart(10)}`;
    output.line(
      `${colours.dim(`${where}  ${POINT_SOURCES[series.points.source[point]].padEnd(12)}`)}  ${valueText(analysis, series, point)}`,
    );
    if (index % POINTS_PER_FLUSH === 0) await output.flush();
  }
}
