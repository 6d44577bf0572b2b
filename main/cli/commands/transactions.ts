import { type Command, Option } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import type { Network } from "../../../analysis/devices/network.ts";
import {
  describeOutcome,
  type MessageJson,
  type TransactionJson,
  transactionJson,
} from "../../../analysis/results/transaction-json.ts";
import { type DeviceStatistics, deviceStatistics } from "../../../analysis/results/transaction-statistics.ts";
import { latencyText } from "../../../analysis/results/wording.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { OUTCOMES } from "../../../analysis/transactions/outcomes.ts";
import { clusterLabel } from "../../../analysis/transactions/subjects.ts";
import { BROADCAST, General } from "../../../dissectors/ids.ts";
import { counted, grouped, hex16, printable } from "../../../dissectors/notation.ts";
import type { Analysed } from "../analysing.ts";
import {
  type AnalysingOptions,
  analysingCommand,
  elapsed,
  forEachAnalysis,
  mapped,
  ownFirst,
  RecordPrinter,
} from "../analysing.ts";
import { examples } from "../options.ts";
import { colours, output } from "../output/output.ts";
import { type Column, printTable } from "../output/table.ts";

interface Options extends AnalysingOptions {
  zdp?: boolean;
  verbose?: boolean;
  byDevice?: boolean;
}

type DeviceJson = Omit<DeviceStatistics, "device" | "latency"> & {
  device: string;
  latencyMs: DeviceStatistics["latency"];
};

const PAINTS: Record<Outcome, (text: string) => string> = {
  success: colours.green,
  partial: colours.yellow,
  failure: colours.red,
  unanswered: colours.magenta,
  "no-reply-expected": colours.dim,
  open: colours.dim,
};

export default function transactions(program: Command): void {
  analysingCommand(program, "transactions", "pair each ZCL request with its answer")
    .option("--zdp", "also list ZDP requests, such as Bind and the interview")
    .addOption(new Option("-V, --verbose", "list every hop, retry and ack").conflicts("byDevice"))
    .option("--by-device", "sum up latency and failures for each device asked")
    .addHelpText(
      "after",
      examples(
        "zigscope transactions home.pcapng",
        `zigscope transactions home.pcapng -V -Y 'transaction.outcome == "unanswered"'`,
        "zigscope transactions home.pcapng --by-device",
      ),
    )
    .action(run);
}

function run(paths: string[], options: Options): Promise<void> {
  const rows = new RecordPrinter<TransactionJson>(options.format, {
    frame: ({ requestFrames }) => requestFrames[0],
    time: ({ time }) => time,
    source: ({ source }) => source,
    destination: (row) => destinationText(row),
    cluster: ({ cluster }) => cluster.name ?? hex16(cluster.id),
    command: ({ command }) => command.name ?? command.id,
    outcome: ({ outcome }) => outcome,
    latencyMs: ({ latencyMs }) => latencyMs,
    request: ({ request }) => request.summary,
    result: describeOutcome,
    requestFrames: ({ requestFrames }) => requestFrames.join(" "),
    responseFrames: ({ responseFrames }) => responseFrames.join(" "),
  });
  const devices = new RecordPrinter<DeviceJson>(options.format, {
    device: ({ device }) => device,
    requests: ({ requests }) => requests,
    ...Object.fromEntries(OUTCOMES.map((outcome) => [outcome, ({ outcomes }: DeviceJson) => outcomes[outcome]])),
    failureRate: ({ failureRate }) => failureRate,
    medianMs: ({ latencyMs }) => latencyMs?.median,
    p95Ms: ({ latencyMs }) => latencyMs?.p95,
    maxMs: ({ latencyMs }) => latencyMs?.max,
  });
  const print = async (analysed: Analysed): Promise<void> => {
    const { analysis, matches, source } = analysed;
    const selected = analysis.transactions.select({ zdp: options.zdp, matches });
    const networkOf = (id: number): Network => analysis.devices.of(analysis.transactions.source(id)).network;
    const ids = Uint32Array.from(ownFirst(analysed, options.format, selected, networkOf));
    const all = mapped(ids, (id) => transactionJson(analysis, id));
    if (options.format !== "text") {
      if (!options.byDevice) return rows.print(all, source);
      return devices.print(deviceStatistics(analysis, ids).map(deviceJson), source);
    }
    output.line(headline(analysis, ids));
    if (ids.length === 0) return;
    output.line();
    if (options.byDevice) return printTable(deviceColumns(analysis), deviceStatistics(analysis, ids));
    if (!options.verbose) return printTable(columns(analysis), all);
    for (const row of all) {
      printInFull(analysis, row);
      await output.flush();
    }
  };
  return forEachAnalysis(paths, options, print, { independent: true });
}

const deviceJson = ({ device, latency, ...counts }: DeviceStatistics): DeviceJson => ({
  device: hex16(device.address),
  ...counts,
  latencyMs: latency,
});

function headline({ transactions }: Analysis, ids: Uint32Array): string {
  if (ids.length === 0) return "No transactions";
  const counts = new Map<Outcome, number>();
  for (const outcome of mapped(ids, (id) => transactions.outcome(id)))
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const parts = OUTCOMES.filter((outcome) => counts.has(outcome)).map((outcome) =>
    PAINTS[outcome](`${grouped(counts.get(outcome) ?? 0)} ${outcome}`),
  );
  return `${colours.bold(counted(ids.length, "transaction"))}: ${parts.join(", ")}`;
}

const destinationText = ({ delivery, destination }: TransactionJson): string =>
  delivery === "group" ? `group ${destination}` : destination;

/** A read's verdicts name its attributes already. */
function requestAndResult(row: TransactionJson): string {
  const result = describeOutcome(row);
  // Only a general command has verdicts.
  const hasVerdicts = row.attributes !== undefined;
  const isRead =
    hasVerdicts && row.command.id === General.readAttributes && row.delivery === "unicast" && row.status !== undefined;
  const text = isRead ? `Read ${result}` : `${row.request.summary}${result === "" ? "" : ` ⇒ ${result}`}`;
  return printable(row.repeatOf === undefined ? text : `${text} (repeats ${row.repeatOf})`);
}

const columns = (analysis: Analysis): Column<TransactionJson>[] => [
  { title: "Frame", alignRight: true, text: ({ requestFrames }) => String(requestFrames[0]) },
  { title: "Time", alignRight: true, text: ({ time }) => elapsed(analysis, time) },
  { title: "From → to", text: (row) => `${row.source} → ${destinationText(row)}` },
  { title: "Outcome", text: ({ outcome }) => outcome, paint: (text, { outcome }) => PAINTS[outcome](text) },
  { title: "Reply", alignRight: true, text: ({ responseFrames }) => String(responseFrames[0] ?? "") },
  { title: "After", alignRight: true, text: ({ latencyMs }) => latencyText(latencyMs) },
  { title: "Cluster", text: ({ cluster }) => printable(cluster.name ?? hex16(cluster.id)), paint: colours.cyan },
  { title: "Request ⇒ result", text: requestAndResult },
];

const deviceColumns = ({ capture }: Analysis): Column<DeviceStatistics>[] => {
  const number = (title: string, text: (row: DeviceStatistics) => string): Column<DeviceStatistics> => ({
    title,
    text,
    alignRight: true,
  });
  return [
    { title: "Device asked", text: ({ device }) => capture.labelOf(device) },
    number("Requests", ({ requests }) => grouped(requests)),
    number("Answered", ({ outcomes }) => grouped(outcomes.success + outcomes.partial)),
    number("Refused", ({ outcomes }) => grouped(outcomes.failure)),
    number("Unanswered", ({ outcomes }) => grouped(outcomes.unanswered)),
    number("Failure rate", ({ failureRate }) =>
      failureRate === undefined ? "" : `${(100 * failureRate).toFixed(1)} %`,
    ),
    number("Median", ({ latency }) => latencyText(latency?.median)),
    number("95 %", ({ latency }) => latencyText(latency?.p95)),
    number("Slowest", ({ latency }) => latencyText(latency?.max)),
  ];
};

function printInFull(analysis: Analysis, row: TransactionJson): void {
  const { source, cluster, outcome, latencyMs, sequence, notes, reach, attributes = [] } = row;
  const after = latencyMs === null ? "" : ` after ${latencyText(latencyMs)}`;
  const why = reach === undefined ? "" : `, ${describeOutcome(row)}`;
  const topic = colours.cyan(printable(clusterLabel(cluster)));
  output.line(
    `${colours.bold(`${source} → ${destinationText(row)}`)}  ${topic}, sequence ${sequence}: ${PAINTS[outcome](outcome)}${after}${why}`,
  );
  for (const message of [row.request, ...row.responses, ...(row.followUps ?? [])]) printMessage(analysis, message);
  for (const { id, name, verdict, status } of attributes)
    output.line(
      `  ${printable(name ?? hex16(id))}: ${verdict === "failure" ? (status?.name ?? `status ${status?.id}`) : verdict}`,
    );
  if (row.repeatOf !== undefined) output.line(`  The application repeats frame ${row.repeatOf}`);
  for (const note of notes) output.line(`  ${note}`);
  output.line();
}

function printMessage(analysis: Analysis, { source, summary, hops, apsAckFrames }: MessageJson): void {
  output.line(`  ${source}: ${printable(summary)}`);
  for (const { frame, time, from, to, copy, macAck } of hops) {
    const ack = macAck !== null ? `MAC ack in ${macAck}` : to === hex16(BROADCAST) ? "" : "no MAC ack heard";
    const line = `${String(frame).padStart(10)} ${elapsed(analysis, time).padStart(10)}  ${from} → ${to}  ${copy.padEnd(9)}  ${ack}`;
    output.line(colours.dim(line.trimEnd()));
  }
  if (apsAckFrames.length > 0) output.line(colours.dim(`    APS ack in ${apsAckFrames.join(", ")}`));
}
