// Runs tshark and zigscope in turn on the same files with the same keys, checks that they give the same rows, and
// prints the median costs. Exits with 1 if a floor is missed.

import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openEngine } from "./engine.ts";
import { everyday, generated, type Input, real } from "./inputs.ts";
import {
  type Cost,
  costText,
  describeMachine,
  medianCost,
  outputOf,
  piped,
  printHeading,
  printRow,
  run,
  SCRATCH,
  tshark,
  zigscope,
} from "./measure.ts";

const { values } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    frames: { type: "string", default: "1000000" },
    "everyday-only": { type: "boolean" },
  },
});
const RUNS = Number(values.runs);
const FRAMES = Number(values.frames);

const FIELDS = ["frame.number", "zbee_nwk.src", "zbee_aps.cluster", "zbee_zcl.cmd.tsn"].flatMap((field) => [
  "-e",
  field,
]);
const ON_CLUSTER = "zbee_aps.cluster == 0x0402";
const HEADER_FILTERS = ["zbee_nwk.src == 0x0000", ON_CLUSTER, "wpan.frame_type == 3"];
const ANALYSIS_FILTERS = ['transaction.outcome == "unanswered"', "transaction.latency > 100", "message.is_retry == 1"];

type Agreement = (theirs: string[], ours: string[]) => boolean;

const numbersOf = (lines: string[]): number[] => lines.map((line) => Number.parseInt(line, 10));
const sameFrames: Agreement = (theirs, ours) =>
  theirs.length > 0 && numbersOf(theirs).join() === numbersOf(ours).join();
/** zigscope opens a few frames that tshark leaves undecrypted: those whose MIC is right though their FCS is not. */
const nearlySameFrames: Agreement = (theirs, ours) => {
  const selected = new Set(numbersOf(ours));
  return ours.length < 1.01 * theirs.length && numbersOf(theirs).every((frame) => selected.has(frame));
};
/** For the same reason, it may fill a cell that tshark leaves empty. */
const sameCells: Agreement = (theirs, ours) =>
  theirs.length === ours.length &&
  theirs.every(
    (line, row) =>
      line === ours[row] ||
      line.split("\t").every((cell, column) => cell === "" || cell === ours[row].split("\t")[column]),
  );
const sameCount: Agreement = (theirs, ours) => theirs.length > 0 && theirs.length === ours.length;
/** `-T ek` puts an index line before each frame's. */
const sameCountOfDocuments: Agreement = ([theirs], [ours]) => Number(ours) > 0 && Number(theirs) === 2 * Number(ours);

function compare(label: string, theirs: Cost, ours: Cost, floor: number, memoryCounts = false): void {
  const ratio = theirs.seconds / ours.seconds;
  const holds = ratio >= floor && (!memoryCounts || ours.megabytes <= theirs.megabytes);
  if (!holds) process.exitCode = 1;
  printRow(label, costText(theirs), costText(ours), `${ratio.toFixed(1)}×`, `${floor}×${holds ? "" : " MISSED"}`);
}

/** Their median costs, having run them by turns. */
function inTurns(theirs: string[], ours: string[], agree: Agreement | undefined, runs = RUNS): [Cost, Cost] {
  const costs = Array.from({ length: runs }, () => [run(theirs, "theirs"), run(ours, "ours")]);
  if (agree && !agree(outputOf("theirs"), outputOf("ours"))) throw new Error(`The rows differ: ${ours.join(" ")}`);
  return [medianCost(costs.map(([cost]) => cost)), medianCost(costs.map(([, cost]) => cost))];
}

/** Counted rather than kept, as it comes to gigabytes. */
const jsonInTurns = (input: Input, runs: number): [Cost, Cost] =>
  inTurns(
    piped(tshark(input, "-T", "ek"), "wc -l"),
    piped(zigscope("decode", input, "--format", "ndjson"), "wc -l"),
    sameCountOfDocuments,
    runs,
  );

function printJobHeading({ frames, name }: Input, lead = ""): void {
  printHeading(
    `${lead}${frames.toLocaleString("en")} ${name} frames`,
    "Job",
    "tshark",
    "zigscope",
    "Faster by",
    "Floor",
  );
}

/** Short runs vary more, and so there are more of them. */
async function measureEveryday(input: Input): Promise<void> {
  printJobHeading(input);
  compare("summary lines", ...inTurns(tshark(input), zigscope("decode", input), sameFrames, 5 * RUNS), 1.3);
  const checking = inTurns(tshark(input), zigscope("check", input), undefined, 5 * RUNS);
  compare("`check` against summary lines", ...checking, 1);
  if (input.frames >= 100_000) compare("NDJSON against `-T ek`", ...jsonInTurns(input, RUNS), 8);
  const openings: Cost[] = [];
  while (openings.length < RUNS) openings.push(await (await openEngine(input)).close());
  printRow("the app starts, reads the file and has a verdict", "", costText(medianCost(openings)), "", "");
}

const FOLDER_FILES = 24;

/** tshark takes one file, and so is started for each. */
function measureFolder(input: Input): void {
  const folder = { ...input, path: join(SCRATCH, "folder") };
  mkdirSync(folder.path);
  for (let number = 1; number <= FOLDER_FILES; number++) copyFileSync(input.path, join(folder.path, `${number}.pcap`));
  const theirs = ["sh", "-c", `for _ in $(seq ${FOLDER_FILES}); do "$@"; done`, "sh", ...tshark(input)];
  printJobHeading(input, `A folder of ${FOLDER_FILES} files, each of `);
  compare("summary lines", ...inTurns(theirs, zigscope("decode", folder), sameCount), 1.3);
  compare("`check` against summary lines", ...inTurns(theirs, zigscope("check", folder), undefined), 1);
}

async function measure(inputOf: (frames: number) => Input | Promise<Input | undefined>): Promise<void> {
  const [input, tiny] = [await inputOf(FRAMES), await inputOf(100)];
  if (!input || !tiny)
    return console.log(
      "\nThere is no folder of real captures (ZIGSCOPE_CORPUS), so only generated ones were measured.",
    );
  printJobHeading(input);

  const [summaries, ourSummaries] = inTurns(tshark(input), zigscope("decode", input), sameFrames);
  compare("summary lines", summaries, ourSummaries, 2, true);
  compare(
    "four fields with `-e`",
    ...inTurns(tshark(input, "-T", "fields", ...FIELDS), zigscope("decode", input, ...FIELDS), sameCells),
    4,
    true,
  );
  const [filtering, ourFiltering] = inTurns(
    tshark(input, "-Y", ON_CLUSTER),
    zigscope("decode", input, "-Y", ON_CLUSTER),
    nearlySameFrames,
  );
  const selected = outputOf("ours").length;
  compare("`-Y` on a cluster", filtering, ourFiltering, 3, true);
  // Once only, as tshark takes minutes.
  compare("NDJSON against `-T ek`", ...jsonInTurns(input, 1), 8, true);
  compare("`check` against summary lines", ...inTurns(tshark(input), zigscope("check", input), undefined), 1.5, true);
  compare("100 frames, start to exit", ...inTurns(tshark(tiny), zigscope("decode", tiny), sameFrames, 5 * RUNS), 2);

  const engine = await openEngine(input);
  const filtered: Record<string, { seconds: number; shown: number }> = {};
  for (const filter of [...HEADER_FILTERS, ...ANALYSIS_FILTERS]) filtered[filter] = await engine.filter(filter);
  const opening = await engine.close();
  if (filtered[ON_CLUSTER].shown !== selected)
    throw new Error(`The app shows ${filtered[ON_CLUSTER].shown} frames for ${ON_CLUSTER}, and decode ${selected}`);
  const costOf = (filters: string[]): Cost =>
    medianCost(filters.map((filter) => ({ ...opening, seconds: filtered[filter].seconds })));
  compare("a new header filter in the open app, against `-Y`", filtering, costOf(HEADER_FILTERS), 20, true);
  compare("a new analysis filter in the open app, against `-Y`", filtering, costOf(ANALYSIS_FILTERS), 20, true);
  printRow("the app starts, reads the file and has a verdict", "", costText(opening), "", "");
}

console.log(`${describeMachine()}; the median of ${RUNS} runs.`);
const everydayInputs = await everyday();
for (const input of everydayInputs) await measureEveryday(input);
if (everydayInputs.length > 1) measureFolder(everydayInputs[1]);
if (!values["everyday-only"]) for (const inputOf of [generated, real]) await measure(inputOf);
