import type { Capture } from "../store/capture.ts";
import { firstAbove } from "../store/table.ts";
import type { Device } from "./device.ts";

const POLLS_CONSIDERED = 1000;
const FEWEST_INTERVALS = 2;

/** How much polling shows a rhythm. */
const RHYTHM_POLLS = 5;
const RHYTHM_S = 60;

/** Its interval, if it has polled for long enough that a break stands out. */
export function pollRhythmOf(capture: Capture, device: Device, upTo?: number): number | undefined {
  const polling = pollIntervalOf(capture, device, upTo);
  return polling && polling.count >= RHYTHM_POLLS && polling.seconds >= RHYTHM_S ? polling.interval : undefined;
}

/**
 * The interval between polls at which a device spends most of its time, in seconds, up to a frame. Counting polls
 * instead would give a sensor that wakes hourly the interval of its short bursts. Silences that ended in a restart are
 * left out.
 */
export function pollIntervalOf(
  capture: Capture,
  { polls, timeline }: Device,
  upTo = Number.POSITIVE_INFINITY,
): { interval: number; count: number; seconds: number } | undefined {
  const end = firstAbove(polls, upTo);
  const found: number[] = [];
  for (let index = Math.max(1, end - POLLS_CONSIDERED); index < end; index++) {
    const interval = capture.timeOf(polls[index]) - capture.timeOf(polls[index - 1]);
    const restart = timeline.restartAfter(polls[index - 1])?.frame ?? Number.POSITIVE_INFINITY;
    // Its first secured frame may follow a poll or two.
    if (interval > 0 && restart > (polls[index + 2] ?? polls[index])) found.push(interval);
  }
  if (found.length < FEWEST_INTERVALS) return undefined;
  const sorted = Float64Array.from(found).sort();
  // One long interval is as likely a gap in what the sniffer heard.
  const intervals = sorted.length > FEWEST_INTERVALS ? sorted.subarray(0, -1) : sorted;
  const seconds = intervals.reduce((sum, interval) => sum + interval);
  let passed = 0;
  const median = intervals.find((interval) => {
    passed += interval;
    return passed >= seconds / 2;
  });
  return { interval: median as number, count: intervals.length, seconds };
}
