// The text of `compare`.
import type {
  CaptureSide,
  CauseChange,
  Comparison,
  DeviceChange,
  Figure,
  MeasureChange,
} from "../../../analysis/results/comparison.ts";
import {
  CHANGE_WORDS,
  isNotable,
  MATCH_WORDS,
  notableCauses,
  STATE_WORDS,
} from "../../../analysis/results/comparison-words.ts";
import { counted, describeDuration, grouped } from "../../../dissectors/notation.ts";
import { colours, output } from "./output.ts";
import { printTable } from "./table.ts";
import { wrap } from "./wrap.ts";

const INDENT = "still there  ".length;
/** Without `--all`, so many causes are listed, and so many devices that only one capture has. */
const CAUSES_LISTED = 15;
const LONE_DEVICES_LISTED = 8;

const paintFor = (word: string): ((text: string) => string) =>
  ["worse", "new", "more"].includes(word)
    ? colours.red
    : ["better", "gone", "fewer"].includes(word)
      ? colours.green
      : (text) => text;

function printWrapped(text: string, paint = (line: string): string => line): void {
  for (const line of wrap(text, 0)) output.line(paint(line));
}

function sideText({ name, frames, seconds, devices, verdict }: CaptureSide): string {
  return `${name}: ${verdict}; ${counted(devices, "device")}, ${counted(frames, "frame")}${seconds ? ` in ${describeDuration(seconds)}` : ""}`;
}

function printCause({ state, severity, headline, code, doubt, before, after }: CauseChange): void {
  const [first, ...rest] = wrap(`${headline}  [${severity} ${code}]`, INDENT);
  const word = `${STATE_WORDS[state]}${doubt ? "?" : ""}`.padEnd(INDENT);
  output.line((doubt ? word : paintFor(state)(word)) + first);
  const sides = Object.entries({ before, after }).map(
    ([when, side]) => `${when}: ${side ? `${side.text}, frame ${side.frame}` : "none"}`,
  );
  const details = wrap(`${sides.join("; ")}${doubt ? `; but ${doubt}` : ""}`, INDENT).map((line) => colours.dim(line));
  for (const line of [...rest, ...details]) output.line(" ".repeat(INDENT) + line);
}

const figureText = (figure: Figure | null): string =>
  figure === null ? "not heard" : `${figure.text}${figure.samples === null ? "" : ` (n = ${grouped(figure.samples)})`}`;

async function printDevice({ label, matchedBy }: DeviceChange, measures: MeasureChange[]): Promise<void> {
  output.line(
    `\n${colours.bold(label)}${matchedBy && matchedBy !== "ieee" ? colours.dim(`, ${MATCH_WORDS[matchedBy]}`) : ""}`,
  );
  await printTable<MeasureChange>(
    [
      {
        title: "Change",
        text: ({ change }) => CHANGE_WORDS[change],
        paint: (text, { change }) => paintFor(change)(text),
      },
      { title: "Figure", text: ({ name }) => name, widest: 60 },
      { title: "Before", text: ({ before }) => figureText(before) },
      { title: "After", text: ({ after }) => figureText(after) },
    ],
    measures,
  );
}

export async function printComparison(
  { before, after, sentences, causes, devices }: Comparison,
  all: boolean,
): Promise<void> {
  output.line(colours.bold(sentences[0]));
  printWrapped(sentences.slice(1).join(" "));
  output.line(colours.dim(`Before  ${sideText(before)}`));
  output.line(colours.dim(`After   ${sideText(after)}`));

  const listed = all ? causes : notableCauses(causes).slice(0, CAUSES_LISTED);
  if (listed.length > 0) output.line();
  for (const cause of listed) printCause(cause);

  let unlisted = 0;
  for (const device of devices.filter(({ heardIn }) => heardIn === "both")) {
    const measures = device.measures.filter((measure) => all || isNotable(measure, device));
    unlisted += device.measures.length - measures.length;
    if (measures.length > 0) await printDevice(device, measures);
  }

  output.line();
  for (const when of ["before", "after"]) {
    const lone = devices.flatMap(({ heardIn, label }) => (heardIn === when ? label : []));
    const named = all ? lone : lone.slice(0, LONE_DEVICES_LISTED);
    const more = lone.length > named.length ? ` and ${lone.length - named.length} more` : "";
    if (lone.length > 0) printWrapped(`Only ${when}: ${named.join(", ")}${more}.`);
  }
  const hidden = [
    causes.length > listed.length &&
      counted(causes.length - listed.length, "more cause or note", "more causes and notes"),
    unlisted > 0 && counted(unlisted, "other figure"),
  ];
  if (hidden.some(Boolean)) printWrapped(`--all adds ${hidden.filter(Boolean).join(", and ")}.`, colours.dim);
}
