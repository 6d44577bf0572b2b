import { type Command, InvalidArgumentError } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import type { Network } from "../../../analysis/devices/network.ts";
import { procedureHeading } from "../../../analysis/procedures/heading.ts";
import type { Procedure } from "../../../analysis/procedures/procedure.ts";
import { PROCEDURE_KINDS, type ProcedureKind, type ProcedureOutcome } from "../../../analysis/procedures/procedure.ts";
import { type ProcedureJson, type ProcedureStepJson, procedureJson } from "../../../analysis/results/procedure-json.ts";
import { STEP_STATES, stepNote } from "../../../analysis/results/wording.ts";
import { BROADCAST_PAN } from "../../../dissectors/ids.ts";
import { counted, describeDuration } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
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
import { wrap } from "../output/wrap.ts";

interface Options extends AnalysingOptions {
  kind?: ProcedureKind[];
  verbose?: boolean;
}

const PAINTS: Record<ProcedureOutcome, (text: string) => string> = {
  complete: colours.green,
  failed: colours.red,
  incomplete: colours.yellow,
  open: colours.dim,
};
const SIGNS: Record<ProcedureStepJson["state"], string> = {
  heard: colours.green("✓"),
  refused: colours.red("✗"),
  missed: colours.dim("~"),
  "not-heard": colours.yellow("?"),
  "not-reached": colours.dim("·"),
};

function parseKinds(text: string, earlier: ProcedureKind[] = []): ProcedureKind[] {
  const kinds = text.split(",").map((word) => PROCEDURE_KINDS.find((kind) => kind === word.trim()));
  if (kinds.includes(undefined)) throw new InvalidArgumentError(`The kinds are ${PROCEDURE_KINDS.join(", ")}.`);
  return [...earlier, ...(kinds as ProcedureKind[])];
}

export default function procedures(program: Command): void {
  analysingCommand(program, "procedures", "tell each join, pairing, enrolment and alarm step by step")
    .option("--kind <kinds>", `only these, separated by commas: ${PROCEDURE_KINDS.join(", ")}`, parseKinds)
    .option("-V, --verbose", "in text, list the steps of those that completed too")
    .addHelpText(
      "after",
      examples("zigscope procedures home.pcapng", "zigscope procedures home.pcapng --kind join,rejoin -V"),
    )
    .action(run);
}

function run(paths: string[], options: Options): Promise<void> {
  const records = new RecordPrinter<ProcedureJson>(options.format, {
    frame: ({ frame }) => frame,
    time: ({ time }) => time,
    kind: ({ kind }) => kind,
    title: ({ title }) => title,
    device: ({ device }) => device?.address ?? device?.ieee,
    peer: ({ peer }) => peer?.address ?? peer?.ieee,
    outcome: ({ outcome }) => outcome,
    durationMs: ({ durationMs }) => durationMs,
    notHeard: ({ steps }) => steps.find(({ state }) => state === "not-heard")?.step,
    summary: ({ summary }) => summary,
  });
  const print = async (analysed: Analysed): Promise<void> => {
    const { analysis, matches, source } = analysed;
    const procedures = ownFirst(analysed, options.format, analysis.procedures.all, (each) =>
      networkOf(analysis, each),
    ).filter(
      (procedure) => (options.kind?.includes(procedure.kind) ?? true) && (!matches || procedure.frames.some(matches)),
    );
    const rows = mapped(procedures, (procedure) => procedureJson(analysis, procedure));
    if (options.format !== "text") return records.print(rows, source);

    const outcomes = procedures.map((procedure) => procedure.result().outcome);
    const tally = Object.keys(PAINTS).flatMap((outcome) => {
      const count = outcomes.filter((one) => one === outcome).length;
      return count === 0 ? [] : `${count} ${outcome}`;
    });
    output.line(
      colours.bold(
        procedures.length === 0 ? "No procedures" : `${counted(procedures.length, "procedure")}: ${tally.join(", ")}`,
      ),
    );
    for (const procedure of rows) {
      printProcedure(analysis, procedure, options);
      await output.flush();
    }
    if (!options.kind) printHealth(analysed);
  };
  return forEachAnalysis(paths, options, print, { independent: true });
}

function printProcedure(analysis: Analysis, procedure: ProcedureJson, { verbose }: Options): void {
  const { frame, time, device, outcome, durationMs, summary, steps } = procedure;
  const length = durationMs > 0 ? `, ${describeDuration(durationMs / 1000)}` : "";
  const where = colours.dim(`(frame ${frame}, at ${elapsed(analysis, time)} s${length})`);
  output.line(`\n${colours.bold(procedureHeading(procedure, device?.label))}: ${PAINTS[outcome](outcome)}  ${where}`);
  for (const line of wrap(summary, 2)) output.line(`  ${line}`);
  if (!verbose && outcome === "complete") return;
  const width = Math.max(...steps.map(({ name }) => name.length));
  for (const step of steps) {
    const took = step.tookMs === null ? "" : `+${describeDuration(step.tookMs / 1000)}`;
    const rest =
      step.frame === null
        ? colours.dim(STEP_STATES[step.state])
        : `${String(step.frame).padStart(7)}  ${took.padStart(11)}  ${stepNote(step)}`;
    output.line(`    ${SIGNS[step.state]} ${step.name.padEnd(width)}  ${rest}`.trimEnd());
  }
}

/** A touchlink happens beside the sniffer, whatever network it names. */
function networkOf({ devices }: Analysis, { kind, pan }: Procedure): Network | undefined {
  return kind === "touchlink" || pan === BROADCAST_PAN || pan === ABSENT ? undefined : devices.networkOn(pan);
}

function printHealth(analysed: Analysed): void {
  const { analysis, matches = (): boolean => true } = analysed;
  const findings = ownFirst(analysed, "text", analysis.findings.ids, (id) => analysis.findings.groupOf(id).network)
    .filter((id) => ["network", "values"].includes(analysis.findings.groupOf(id).topic))
    .map((id) => analysis.findings.get(id))
    .filter(({ frame }) => matches(frame));
  if (findings.length > 0) output.line(`\n${colours.bold("Network health and cluster rules")}`);
  for (const { severity, frame, message } of findings) {
    output.line(`  ${severity} ${colours.dim(`(frame ${frame})`)}`);
    for (const line of wrap(message, 4)) output.line(`    ${line}`);
  }
}
