import type { Lane, LaneMark, LaneSpan, LaneState } from "../../../analysis/results/lanes.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import { groupBy } from "../../../analysis/store/group-by.ts";
import { counted } from "../../../captures/counts.ts";
import { spellTimes } from "../../../dissectors/notation.ts";
import type { Severity } from "../../../dissectors/output/json-types.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import type { DeviceName } from "../device-name.ts";
import { deviceName } from "../device-name.ts";

/** A lane at the resolution of the screen. Times are Unix seconds. */
export interface LaneRow {
  device: DeviceName;
  severity: Severity | undefined;
  /** What it shows, in words. */
  text: string;
  spans: LaneSpan[];
  marks: LaneMark[];
}

const STATE_WORDS: [LaneState, string][] = [
  ["silent", "silent"],
  ["restarting", "in a loop of restarts"],
  ["left-behind", "left behind"],
];

function laneText({ spans, marks }: Lane): string {
  const states = STATE_WORDS.flatMap(([state, words]) => {
    const { length } = spans.filter((span) => span.state === state);
    return length === 0 ? [] : `${words} ${spellTimes(length)}`;
  });
  const restarts = marks.filter(({ what }) => what === "restart").length;
  const lost = marks.length - restarts;
  return (
    [
      ...states,
      ...(restarts ? [counted(restarts, "restart")] : []),
      ...(lost ? [counted(lost, "lost message")] : []),
    ].join(", ") || "no fault"
  );
}

/** Spans of one state that would touch are joined, and of the marks of one kind in a bucket the first stands for all. */
export function laneRow(capture: Capture, lane: Lane, { from, to }: TimeSpan, buckets: number): LaneRow {
  const bucketSeconds = (to - from) / buckets || 1;
  const spans: LaneSpan[] = [];
  const latest = new Map<LaneState, LaneSpan>();
  for (const span of lane.spans) {
    if (span.to < from || span.from > to) continue;
    const earlier = latest.get(span.state);
    if (earlier && span.from >= earlier.from && span.from - earlier.to < bucketSeconds)
      earlier.to = Math.max(earlier.to, span.to);
    else latest.set(span.state, spans[spans.push({ ...span }) - 1]);
  }
  const inView = lane.marks.filter(({ time }) => time >= from && time <= to);
  const alike = groupBy(inView, ({ what, time }) => `${what} ${Math.floor((time - from) / bucketSeconds)}`);
  return {
    device: deviceName(capture, lane.device.node),
    severity: lane.severity,
    text: laneText(lane),
    spans,
    marks: Array.from(alike.values(), ([first]) => first),
  };
}
