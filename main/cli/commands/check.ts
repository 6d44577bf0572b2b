import { type Command, InvalidArgumentError } from "commander";
import type { Analysis } from "../../../analysis/analysis.ts";
import { FINDING_KINDS } from "../../../analysis/findings/all-rules.ts";
import { SEVERITIES } from "../../../analysis/findings/findings.ts";
import type { Cause, Diagnosis } from "../../../analysis/results/diagnosis.ts";
import {
  chosenFindings,
  diagnose,
  findingsUnder,
  ownCauses,
  READABLE_SHARE,
} from "../../../analysis/results/diagnosis.ts";
import type { FindingJson } from "../../../analysis/results/finding-json.ts";
import { findingJson } from "../../../analysis/results/finding-json.ts";
import { printable } from "../../../dissectors/notation.ts";
import type { Analysed, AnalysingOptions } from "../analysing.ts";
import { analysingCommand, forEachAnalysis, ownFirst, RecordPrinter } from "../analysing.ts";
import type { Format } from "../options.ts";
import { examples } from "../options.ts";
import { printDiagnosis } from "../output/diagnosis-printer.ts";
import type { Failures } from "../output/junit.ts";
import { JunitReport } from "../output/junit.ts";
import { output } from "../output/output.ts";

interface Options extends Omit<AnalysingOptions, "format"> {
  format: Format | "junit";
  all?: boolean;
  failOn: string[];
  ignore?: string[];
}

const DEFAULT_FAIL_ON = ["error"];
const CODES = FINDING_KINDS.map(({ code }) => code);

export default function check(program: Command): void {
  analysingCommand(program, "check", "give a verdict and its causes, worst first; exit status 1 if one is an error", [
    "text",
    "ndjson",
    "csv",
    "junit",
  ])
    .option("--all", "spell out every finding, in place of a screenful of causes")
    .option(
      "--fail-on <list>",
      "what makes the exit status 1: severities, codes, or unknown",
      listOf([...SEVERITIES, "unknown", ...CODES]),
      DEFAULT_FAIL_ON,
    )
    .option("--ignore <codes>", "leave out these findings, and all that they explain", listOf(CODES))
    .addHelpText(
      "after",
      examples(
        "zigscope check home.pcapng",
        'zigscope check home.pcapng -Y "zbee_nwk.addr == 0x1a2b" --all',
        "zigscope check captures/ --format ndjson",
        "zigscope check rig.pcapng --fail-on warning,unknown --ignore device-restarted --format junit",
      ),
    )
    .action(run);
}

/** An argument parser for names with commas between them. The option may be repeated. */
function listOf(known: string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const names = text.split(",").map((name) => name.trim());
    const wrong = names.find((name) => !known.includes(name));
    if (wrong !== undefined)
      throw new InvalidArgumentError(`"${printable(wrong)}" is not one of: ${known.join(", ")}.`);
    return earlier === DEFAULT_FAIL_ON ? names : [...earlier, ...names];
  };
}

async function run(paths: string[], options: Options): Promise<void> {
  const { format, failOn, ignore, network } = options;
  const junit = format === "junit" ? new JunitReport() : undefined;
  const recordFormat = format === "junit" ? "ndjson" : format;
  const printer = new RecordPrinter<FindingJson>(recordFormat, {
    code: ({ code }) => code,
    severity: ({ severity }) => severity,
    frame: ({ frame }) => frame,
    time: ({ time }) => time,
    device: ({ device }) => device,
    message: ({ message }) => message,
    evidence: ({ evidence }) => evidence,
    relatedFrames: ({ relatedFrames }) => relatedFrames.join(" "),
    id: ({ id }) => id,
    cause: ({ cause }) => cause,
    ieee: ({ ieee }) => ieee,
    network: ({ network }) => network,
    endFrame: ({ endFrame }) => endFrame,
    endTime: ({ endTime }) => endTime,
  });
  const print = async (analysed: Analysed): Promise<void> => {
    const { analysis, matches, source } = analysed;
    const choice = { networks: network, ignore, passes: matches };
    const diagnosis = diagnose(analysis, choice);
    const failures = failuresOf(analysis, diagnosis, failOn);
    // Set first, for a reader that closes the pipe early; an unreadable file's 2 stands.
    if (failures.causes.size > 0 || failures.isUnknown) process.exitCode ||= 1;
    if (junit) junit.add(source.name, analysis, diagnosis, failures);
    else if (format === "text") await printDiagnosis(analysed, diagnosis, options.all === true);
    else await printer.print(findingRecords(analysed, new Set(chosenFindings(analysis, choice))), source);
  };
  await forEachAnalysis(paths, { ...options, format: recordFormat }, print, { independent: junit === undefined });
  junit?.print();
  await output.flush();
}

/** A severity stands for itself and those worse than it. */
function failuresOf({ findings }: Analysis, diagnosis: Diagnosis, failOn: string[]): Failures {
  const severities = SEVERITIES.slice(0, SEVERITIES.findLastIndex((severity) => failOn.includes(severity)) + 1);
  const fails = (cause: Cause): boolean =>
    severities.includes(cause.severity) ||
    findingsUnder(cause).some((id) => failOn.includes(findings.groupOf(id).kind.code));
  const own = diagnosis.networks.filter((network) => network.own);
  const isUnchecked =
    own.length === 0 ||
    own.some(({ verdict, readableShare }) => verdict === "unknown" || readableShare < READABLE_SHARE);
  return { causes: new Set(ownCauses(diagnosis).filter(fails)), isUnknown: failOn.includes("unknown") && isUnchecked };
}

function* findingRecords(analysed: Analysed, chosen: Set<number>): Generator<FindingJson> {
  const { analysis } = analysed;
  for (const { occurrences } of ownFirst(analysed, "ndjson", analysis.findings.groups(), ({ network }) => network))
    for (const id of occurrences) if (chosen.has(id)) yield findingJson(analysis, analysis.findings.get(id));
}
