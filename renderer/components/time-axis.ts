import { scaleTime, scaleUtc, tickStep, timeFormat, utcFormat } from "d3";
import { describeDuration } from "../../dissectors/notation.ts";
import type { TimeSpan } from "../../main/workspace/state.ts";
import { useSettings } from "../state/settings.ts";
import { isClockFormat, useTimeOrigin } from "../state/time-format.ts";

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const ROUND_STEPS = [15, 30, ...[1, 2, 5, 10, 15, 30].map((n) => n * MINUTE), ...[1, 2, 3, 6, 12].map((n) => n * HOUR)];

/** As findings word it, and in days for a long capture: "250 ms", "2 h 5 min", "6 d 12 h". */
export function durationText(seconds: number): string {
  if (seconds < 0) return `−${durationText(-seconds)}`;
  if (!(seconds >= DAY)) return seconds === 0 ? "0 s" : describeDuration(seconds);
  const hours = Math.round(seconds / HOUR);
  return `${Math.floor(hours / 24)} d${hours % 24 ? ` ${hours % 24} h` : ""}`;
}

export interface TimeTick {
  time: number;
  label: string;
}

function clockTicks({ from, to }: TimeSpan, count: number, utc: boolean): TimeTick[] {
  const step = (to - from) / count;
  const pattern = step < 1 ? "%H:%M:%S.%L" : step < MINUTE ? "%H:%M:%S" : to - from < DAY ? "%H:%M" : "%b %-d %H:%M";
  const format = (utc ? utcFormat : timeFormat)(pattern);
  return (utc ? scaleUtc : scaleTime)()
    .domain([from * 1000, to * 1000])
    .ticks(count)
    .map((date) => ({ time: date.getTime() / 1000, label: format(date) }));
}

/** "12.5 s", and from the first minute on "2:03.5" or "1:02:03". */
function stopwatchText(seconds: number, step: number): string {
  if (seconds < 0) return `−${stopwatchText(-seconds, step)}`;
  if (seconds < MINUTE) return `${seconds} s`;
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const [hours, minutes] = [Math.floor(seconds / HOUR), Math.floor((seconds % HOUR) / MINUTE)];
  const rest = (seconds % MINUTE).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

/** A measured "90 s" is fine, but among ticks the second minute should read as the third does. */
function roundText(seconds: number): string {
  if (seconds < MINUTE || seconds >= 2 * MINUTE) return durationText(seconds);
  return seconds === MINUTE ? "1 min" : `1 min ${seconds - MINUTE} s`;
}

function elapsedTicks({ from, to }: TimeSpan, count: number, origin: number): TimeTick[] {
  const least = (to - from) / count;
  const step =
    least <= 10
      ? tickStep(0, to - from, count)
      : (ROUND_STEPS.find((round) => round >= least) ?? Math.ceil(tickStep(0, (to - from) / DAY, count)) * DAY);
  // A duration in words has two parts at most, which is too few for a fine step far from the origin.
  const farthest = Math.max(Math.abs(from - origin), Math.abs(to - origin));
  const precise = step < (farthest < HOUR ? 1 : farthest < DAY ? MINUTE : HOUR);
  const ticks: TimeTick[] = [];
  for (
    let index = Math.ceil((from - origin) / step);
    origin + index * step <= to && ticks.length < 4 * count;
    index++
  ) {
    const elapsed = Number((index * step).toFixed(6));
    ticks.push({ time: origin + elapsed, label: precise ? stopwatchText(elapsed, step) : roundText(elapsed) });
  }
  return ticks;
}

/** About `count` round ticks for a time axis, by the clock or from the start as the user chose. */
export function useTimeTicks(span: TimeSpan | undefined, count: number): TimeTick[] {
  const format = useSettings((settings) => settings.timeFormat);
  const origin = useTimeOrigin();
  if (!span || !(span.to > span.from) || count < 1) return [];
  return isClockFormat(format) ? clockTicks(span, count, format === "utc") : elapsedTicks(span, count, origin);
}
