// Whether a figure differs between two captures by more than chance. A wrong "worse" sends someone after a regression
// that is not there, so a change must be both large and sure. One that is only large is `unclear`.
import { describeDuration, grouped } from "../../dissectors/notation.ts";

/** What was heard of one quantity in one capture. */
export type Sample =
  | { kind: "share"; hits: number; total: number }
  | { kind: "rate"; count: number; seconds: number }
  | { kind: "durations"; seconds: number[] }
  /** The interval at which a device spends most of its time, and how many such there were. */
  | { kind: "interval"; seconds: number; count: number }
  | { kind: "text"; text: string };

/** `changed` is a sure change that is neither good nor bad in itself. `one-sided` was heard in one capture only. */
export type Change = "worse" | "better" | "changed" | "unclear" | "same" | "one-sided";

/** About one chance in a hundred, two-sided, since a comparison makes dozens of such tests. */
const SURE_Z = 2.58;
const LARGE_RATIO = 1.25;
const LARGE_SHARE_STEP = 0.02;
/** Sniffers' clocks, and a radio's random back-off, are not steadier than this. */
const LARGE_DURATION_STEP_S = 0.005;
/** A single pair of durations, as of one join in each capture, is worth a look from here on. */
const STRIKING_RATIO = 2;
const STRIKING_STEP_S = 0.1;
const FEW_DURATIONS = 5;
const FEWEST_INTERVALS = 5;
const HOUR_S = 3600;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[Math.ceil(values.length / 2) - 1];

/** A share from 0 to 1, a count an hour, or seconds. */
export function valueIn(sample: Sample): number | string {
  if (sample.kind === "share") return sample.hits / sample.total;
  if (sample.kind === "rate") return (HOUR_S * sample.count) / sample.seconds;
  if (sample.kind === "durations") return median(sample.seconds);
  return sample.kind === "text" ? sample.text : sample.seconds;
}

/** How many things it rests on. */
export function sizeOf(sample: Sample): number {
  if (sample.kind === "share") return sample.total;
  if (sample.kind === "durations") return sample.seconds.length;
  return sample.kind === "text" ? 1 : sample.count;
}

const rounded = (value: number): string =>
  value >= 100 ? grouped(Math.round(value)) : String(Number(value.toPrecision(2)));

export function sampleText(sample: Sample): string {
  const value = valueIn(sample);
  if (typeof value === "string") return value;
  if (sample.kind === "share") return `${rounded(100 * value)} %`;
  return sample.kind === "rate" ? `${rounded(value)} an hour` : describeDuration(value);
}

/** Of several devices taken as one. */
export function pooled(a: Sample, b: Sample): Sample {
  if (a.kind === "share" && b.kind === "share") return { ...a, hits: a.hits + b.hits, total: a.total + b.total };
  if (a.kind === "rate" && b.kind === "rate") return { ...a, count: a.count + b.count, seconds: a.seconds + b.seconds };
  if (a.kind === "durations" && b.kind === "durations") return { ...a, seconds: a.seconds.concat(b.seconds) };
  if (a.kind === "text" && b.kind === "text")
    return { ...a, text: [...new Set(`${a.text} / ${b.text}`.split(" / "))].sort().join(" / ") };
  return sizeOf(a) >= sizeOf(b) ? a : b;
}

/** How far `hits` of `total` lies from `expected`, in standard deviations, with the correction for whole numbers. */
function binomialZ(hits: number, total: number, expected: number, finiteCorrection = 1): number {
  const deviation = Math.sqrt(total * expected * (1 - expected) * finiteCorrection);
  return Math.max(0, Math.abs(hits - total * expected) - 0.5) / deviation || 0;
}

/** The Mann-Whitney test, which the long tail of latencies does not mislead. */
function rankZ(a: number[], b: number[]): number {
  const sorted = Float64Array.from(b).sort();
  let [below, notAbove, wins] = [0, 0, 0];
  for (const value of Float64Array.from(a).sort()) {
    while (sorted[below] < value) below++;
    while (sorted[notAbove] <= value) notAbove++;
    wins += (below + notAbove) / 2;
  }
  const pairs = a.length * b.length;
  return Math.abs(wins - pairs / 2) / Math.sqrt((pairs * (a.length + b.length + 1)) / 12);
}

function weigh(a: Sample, b: Sample, step: number, ratio: number): { isLarge: boolean; isSure: boolean } {
  const isLarge = ratio >= LARGE_RATIO;
  if (a.kind === "share" && b.kind === "share") {
    const [hits, total] = [a.hits + b.hits, a.total + b.total];
    const z = binomialZ(b.hits, hits, b.total / total, (total - hits) / (total - 1));
    // 99 % against 85 % is as large as 1 % against 15 %.
    const misses = [a, b].map((each) => 1 - each.hits / each.total);
    const isLargeInMisses = Math.max(...misses) / Math.min(...misses) >= LARGE_RATIO;
    return { isLarge: (isLarge || isLargeInMisses) && step >= LARGE_SHARE_STEP, isSure: z >= SURE_Z };
  }
  if (a.kind === "rate" && b.kind === "rate")
    return { isLarge, isSure: binomialZ(b.count, a.count + b.count, b.seconds / (a.seconds + b.seconds)) >= SURE_Z };
  const fewest = Math.min(sizeOf(a), sizeOf(b));
  if (a.kind === "durations" && b.kind === "durations") {
    const isStriking = ratio >= STRIKING_RATIO && step >= STRIKING_STEP_S;
    return {
      isLarge: fewest < FEW_DURATIONS ? isStriking : isLarge && step >= LARGE_DURATION_STEP_S,
      isSure: rankZ(a.seconds, b.seconds) >= SURE_Z,
    };
  }
  return { isLarge, isSure: fewest >= FEWEST_INTERVALS };
}

/** `more` says what a rise means, where it is good or bad. */
export function changeBetween(before: Sample, after: Sample, more: "worse" | "better" | undefined): Change {
  const [from, to] = [valueIn(before), valueIn(after)];
  if (from === to) return "same";
  if (typeof from === "string" || typeof to === "string") return "changed";
  const { isLarge, isSure } = weigh(before, after, Math.abs(to - from), Math.max(from, to) / Math.min(from, to));
  if (!isLarge) return "same";
  if (!isSure) return "unclear";
  if (more === undefined) return "changed";
  return to > from === (more === "worse") ? "worse" : "better";
}
