import { keyOf, type Party } from "../../../analysis/devices/device-ref.ts";
import type { ProcedureOutcome, Story } from "../../../analysis/procedures/procedure.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import { bucketsWithin } from "../plot.ts";
import {
  FAMILIES,
  FAMILY_OF,
  type JudgedStory,
  keyFrameOf,
  partyName,
  storyKey,
  WORST_FIRST,
} from "./procedure-rows.ts";

/** A procedure, or the worst of several that begin too close together to tell apart. */
export interface TimelineMark extends TimeSpan {
  key: string;
  keyFrame: number;
  title: string;
  outcome: ProcedureOutcome;
  isAlarm: boolean;
  count: number;
}

export interface TimelineLane {
  label: string;
  marks: TimelineMark[];
}

const MOST_LANES = 6;

function laneLabel(capture: Capture, party: Party | undefined): string {
  const { name, address } = partyName(capture, party) ?? { address: "The network" };
  return name ? `${name} ${address.slice(-6)}` : address;
}

function byFamily(stories: JudgedStory[]): [string, JudgedStory[]][] {
  return FAMILIES.map((family) => [family, stories.filter(({ story }) => FAMILY_OF[story.kind] === family)]);
}

/** The busiest devices get a lane each, and the rest share one. */
function byDevice(capture: Capture, stories: JudgedStory[]): [string, JudgedStory[]][] {
  const groups = new Map<Party | undefined, JudgedStory[]>();
  for (const judged of stories) {
    const device = judged.story.subject && keyOf(judged.story.subject);
    if (!groups.has(device)) groups.set(device, []);
    groups.get(device)?.push(judged);
  }
  const busiest = [...groups.values()].sort((a, b) => b.length - a.length);
  const rest = busiest.length > MOST_LANES ? busiest.splice(MOST_LANES - 1) : [];
  return [
    ...busiest.map((group): [string, JudgedStory[]] => [laneLabel(capture, group[0].story.subject), group]),
    [`${rest.length} other devices`, rest.flat()],
  ];
}

export function spanOfStory(capture: Capture, story: Story, outcome: ProcedureOutcome): TimeSpan {
  const from = capture.timeOf(story.firstFrame);
  return { from, to: from + story.lastAt - story.began + (outcome === "open" ? story.silence : 0) };
}

export function timelineOf(
  capture: Capture,
  stories: JudgedStory[],
  lanes: "family" | "device",
  span: TimeSpan,
  buckets: number,
): TimelineLane[] {
  const bucketLength = (span.to - span.from) / bucketsWithin(buckets) || 1;
  const marksOf = (group: JudgedStory[]): TimelineMark[] => {
    const marks = new Map<number, TimelineMark>();
    for (const { story, outcome } of group) {
      const { from, to } = spanOfStory(capture, story, outcome);
      if (!Number.isFinite(from)) continue;
      const bucket = Math.max(-1, Math.floor((Math.min(from, span.to) - span.from) / bucketLength));
      const other = marks.get(bucket);
      const isWorst = !other || WORST_FIRST.indexOf(outcome) < WORST_FIRST.indexOf(other.outcome);
      const worst = isWorst
        ? {
            key: storyKey(story),
            keyFrame: keyFrameOf({ story, outcome }),
            title: story.title,
            outcome,
            isAlarm: story.kind === "alarm",
            from,
          }
        : other;
      marks.set(bucket, { ...worst, to: Math.max(to, other?.to ?? to), count: (other?.count ?? 0) + 1 });
    }
    return [...marks.values()].sort((a, b) => a.from - b.from);
  };
  return (lanes === "family" ? byFamily(stories) : byDevice(capture, stories))
    .filter(([, group]) => group.length > 0)
    .map(([label, group]) => ({ label, marks: marksOf(group) }));
}
