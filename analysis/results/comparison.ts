// Before and after, as with two firmware builds: which causes came and went, and which figures moved.
import { counted, describeDuration, printable } from "../../dissectors/notation.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { SEVERITIES } from "../findings/findings.ts";
import { groupBy } from "../store/group-by.ts";
import { type Match, type MatchedBy, matchDevices } from "./comparison-matching.ts";
import { type Change, changeBetween, type Sample, sampleText, sizeOf, valueIn } from "./comparison-measures.ts";
import {
  type CaptureProfile,
  type CauseProfile,
  type DeviceProfile,
  type Measure,
  type MeasureTopic,
  poolMeasures,
} from "./comparison-profile.ts";
import { type Verdict, worseOf } from "./diagnosis.ts";

export interface Figure {
  /** A share from 0 to 1, a count an hour, seconds, or text. */
  value: number | string;
  text: string;
  /** How many requests, frames, reports or joins it rests on; null for text. */
  samples: number | null;
}

export interface MeasureChange {
  topic: MeasureTopic;
  name: string;
  before: Figure | null;
  after: Figure | null;
  change: Change;
}

export interface DeviceChange {
  label: string;
  ieee: string | null;
  model: string | null;
  /** Null for a device that only one capture has. */
  matchedBy: MatchedBy | null;
  heardIn: "both" | "before" | "after";
  /** The worst first. */
  measures: MeasureChange[];
}

export interface CauseSide {
  count: number;
  /** Null when the capture has no usable times. */
  perHour: number | null;
  text: string;
  frame: number;
}

export interface CauseChange {
  code: string;
  severity: Severity;
  /** As the later capture has it, if it does. */
  headline: string;
  device: string | null;
  state: "new" | "gone" | "more" | "fewer" | "stays";
  /** Why its coming or going may mean nothing; null when it stands. */
  doubt: string | null;
  before: CauseSide | null;
  after: CauseSide | null;
}

export type CaptureSide = Pick<CaptureProfile, "name" | "frames" | "seconds"> & { verdict: Verdict; devices: number };

export interface Comparison {
  before: CaptureSide;
  after: CaptureSide;
  /** Only sure changes count, and no note does. */
  outcome: "worse" | "better" | "mixed" | "same";
  /** The outcome, and then what it rests on. */
  sentences: string[];
  causes: CauseChange[];
  devices: DeviceChange[];
}

const CHANGES: Change[] = ["worse", "better", "changed", "unclear", "one-sided", "same"];
const STATES: CauseChange["state"][] = ["new", "more", "gone", "fewer", "stays"];
/** A cause's absence means something if, at its rate in the other capture, it would have been heard this often. */
const TELLING_OCCURRENCES = 0.5;
/** A rate an hour from a capture shorter than this only misleads. */
const SHORTEST_FOR_RATE_S = 60;

export function compare(before: CaptureProfile, after: CaptureProfile): Comparison {
  const matches = matchDevices(before.devices, after.devices);
  const causes = compareCauses(before, after, matches);
  const rank = ({ measures, heardIn }: DeviceChange): number =>
    heardIn === "both" ? CHANGES.indexOf(measures[0]?.change ?? "same") : CHANGES.length;
  const devices = matches.map(compareDevice).sort((a, b) => rank(a) - rank(b));
  const side = ({ name, frames, seconds, verdict, devices }: CaptureProfile): CaptureSide => ({
    name,
    frames,
    seconds: Math.round(1000 * seconds) / 1000,
    verdict,
    devices: devices.length,
  });
  return { before: side(before), after: side(after), ...judge(before, after, causes, devices), causes, devices };
}

function labelOf({ by, before, after }: Match): string {
  const [first] = after.length > 0 ? after : before;
  if (by !== "model" || before.length + after.length === 2) {
    // The model may have been heard in one capture only.
    return first.model === undefined && before[0]?.model !== undefined && first.label.startsWith("0x")
      ? `${printable(before[0].model)} (${first.label})`
      : first.label;
  }
  return `${printable(first.model ?? "")} (${before.length} before, ${after.length} after)`;
}

const figureOf = (sample: Sample | undefined): Figure | null =>
  sample
    ? { value: valueIn(sample), text: sampleText(sample), samples: sample.kind === "text" ? null : sizeOf(sample) }
    : null;

/** Reports that were not heard are a rate of none, if they would have been read. */
function sampleIn(devices: DeviceProfile[], own: Measure | undefined, other: Measure | undefined): Sample | undefined {
  if ((own ?? other)?.sample.kind !== "rate") return own?.sample;
  const seconds = devices.reduce((sum, device) => sum + (device.isReadable ? device.seconds : 0), 0);
  return seconds === 0 ? own?.sample : { kind: "rate", count: own ? sizeOf(own.sample) : 0, seconds };
}

function compareDevice(match: Match): DeviceChange {
  const { by, before, after } = match;
  const [earlier, later] = [before, after].map((side) => poolMeasures(side.flatMap(({ measures }) => [...measures])));
  const measures = Array.from(new Map([...earlier, ...later]), ([key, { topic, name, more }]): MeasureChange => {
    const [from, to] = [
      sampleIn(before, earlier.get(key), later.get(key)),
      sampleIn(after, later.get(key), earlier.get(key)),
    ];
    const change = from && to ? changeBetween(from, to, more) : "one-sided";
    return { topic, name, before: figureOf(from), after: figureOf(to), change };
  });
  const all = [...after, ...before];
  return {
    label: labelOf(match),
    ieee: (after.length > 1 ? undefined : all[0].ieee) ?? null,
    model: all.find(({ model }) => model)?.model ?? null,
    matchedBy: by ?? null,
    heardIn: by ? "both" : before.length > 0 ? "before" : "after",
    measures: measures.sort((a, b) => CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change)),
  };
}

function sideOf(causes: CauseProfile[], { seconds }: CaptureProfile): CauseSide | null {
  if (causes.length === 0) return null;
  const count = causes.reduce((sum, cause) => sum + cause.count, 0);
  const rate: Sample = { kind: "rate", count, seconds };
  return {
    count,
    perHour: seconds === 0 ? null : Number(valueIn(rate)),
    text: `${count}${seconds < SHORTEST_FOR_RATE_S ? "" : ` (${sampleText(rate)})`}`,
    frame: causes[0].frame,
  };
}

function compareCauses(before: CaptureProfile, after: CaptureProfile, matches: Match[]): CauseChange[] {
  const indexes = new Map<DeviceProfile | undefined, number>(
    matches.flatMap((match, index) => [...match.before, ...match.after].map((device) => [device, index] as const)),
  );
  const [earlier, later] = [before, after].map(({ causes }) =>
    groupBy(causes, ({ code, device, severity }) => `${code} ${indexes.get(device)} ${severity === "note"}`),
  );
  const areRelated = matches.some(({ by }) => by !== undefined);
  const changes = Array.from(new Map([...earlier, ...later]), ([key, causes]): CauseChange => {
    const [{ code, headline, device }] = causes;
    const match: Match | undefined = matches[indexes.get(device) ?? -1];
    const [from, to] = [sideOf(earlier.get(key) ?? [], before), sideOf(later.get(key) ?? [], after)];
    const described = {
      code,
      severity: causes.map(({ severity }) => severity).reduce(worseOf),
      headline,
      device: match ? labelOf(match) : null,
    };
    if (from && to)
      return { ...described, state: trendOf(from, before, to, after), doubt: null, before: from, after: to };
    const isNowSymptom = match?.[to ? "before" : "after"].some(({ symptoms }) => symptoms.has(code));
    if (isNowSymptom) {
      const doubt = `it also happened ${to ? "before" : "after"}, where another cause explains it`;
      return { ...described, state: to ? "new" : "gone", doubt, before: from, after: to };
    }
    const lack = to
      ? doubtOf(to, after, before, match, "before")
      : doubtOf(from as CauseSide, before, after, match, "after");
    const doubt = lack ?? (areRelated ? null : "no device is in both captures");
    return { ...described, state: to ? "new" : "gone", doubt, before: from, after: to };
  });
  const rank = ({ severity, state, doubt }: CauseChange): number[] => [
    Number(severity === "note"),
    Number(state === "stays"),
    Number(doubt !== null),
    STATES.indexOf(state),
    SEVERITIES.indexOf(severity),
  ];
  return changes.sort(
    (a, b) =>
      rank(a)
        .map((value, index) => value - rank(b)[index])
        .find(Boolean) ?? 0,
  );
}

function trendOf(from: CauseSide, before: CaptureProfile, to: CauseSide, after: CaptureProfile): CauseChange["state"] {
  if (before.seconds === 0 || after.seconds === 0) return "stays";
  const rate = ({ count }: CauseSide, { seconds }: CaptureProfile): Sample => ({ kind: "rate", count, seconds });
  const change = changeBetween(rate(from, before), rate(to, after), "worse");
  return change === "worse" ? "more" : change === "better" ? "fewer" : "stays";
}

/** For a cause that `having` has and `lacking` does not. */
function doubtOf(
  { count }: CauseSide,
  having: CaptureProfile,
  lacking: CaptureProfile,
  match: Match | undefined,
  when: "before" | "after",
): string | null {
  if (match !== undefined && match.by === undefined) return `the device was not heard ${when}`;
  if (having.isReadable && !lacking.isReadable) return `too little could be read ${when}`;
  const isTooShort = (count * lacking.seconds) / having.seconds < TELLING_OCCURRENCES;
  return isTooShort ? `the ${describeDuration(lacking.seconds)} heard ${when} is too short to tell` : null;
}

const OUTCOME_WORDS: Record<Comparison["outcome"], string> = {
  worse: "It got worse.",
  better: "It got better.",
  mixed: "Some things got worse, and some better.",
  same: "Nothing is surely better or worse.",
};

function judge(
  before: CaptureProfile,
  after: CaptureProfile,
  causes: CauseChange[],
  devices: DeviceChange[],
): Pick<Comparison, "outcome" | "sentences"> {
  const faults = causes.filter(({ severity }) => severity !== "note");
  const measures = devices.flatMap((device) => device.measures);
  const sure = (state: CauseChange["state"]): number =>
    faults.filter((cause) => cause.state === state && !cause.doubt).length;
  const moved = (change: Change): number => measures.filter((measure) => measure.change === change).length;
  const matched = devices.filter(({ heardIn }) => heardIn === "both").length;
  const hasCollapsed = matched > 0 && after.verdict === "failing" && ["healthy", "degraded"].includes(before.verdict);
  const isWorse = hasCollapsed || sure("new") + sure("more") + moved("worse") > 0;
  const isBetter = sure("gone") + sure("fewer") + moved("better") > 0;
  const outcome = isWorse && isBetter ? "mixed" : isWorse ? "worse" : isBetter ? "better" : "same";

  const list = (noun: string, counts: Record<string, number>): string | false => {
    const parts = Object.entries(counts).flatMap(([words, count]) => (count > 0 ? `${count} ${words}` : []));
    return parts.length > 0 && `${noun}: ${parts.join(", ")}.`;
  };
  const sentences = [
    OUTCOME_WORDS[outcome],
    before.verdict !== after.verdict && `The verdict went from ${before.verdict} to ${after.verdict}.`,
    list("Causes", {
      new: sure("new"),
      "more frequent": sure("more"),
      gone: sure("gone"),
      "less frequent": sure("fewer"),
      "as before": sure("stays"),
      "in doubt": faults.filter(({ doubt }) => doubt).length,
    }),
    list("Figures", { worse: moved("worse"), better: moved("better"), "otherwise changed": moved("changed") }),
    matched === 0
      ? "No device is in both captures, by IEEE address or by model."
      : `${counted(matched, "device")} ${matched === 1 ? "is" : "are"} in both.`,
    ...[before, after].map(
      ({ isReadable, name }) =>
        !isReadable && `Little of ${name} can be read, so its requests and reports were not compared.`,
    ),
  ];
  return { outcome, sentences: sentences.filter((sentence) => sentence !== false) };
}
