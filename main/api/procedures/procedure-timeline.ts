import { type DeviceRef, keyOf } from "../../../analysis/devices/device-ref.ts";
import type { Procedure, ProcedureOutcome } from "../../../analysis/procedures/procedure.ts";
import type { Capture } from "../../../analysis/store/capture.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import { bucketsWithin } from "../plot.ts";
import {
  FAMILIES,
  FAMILY_OF,
  keyFrameOf,
  optionalRefJson,
  type ProcedureRecord,
  procedureKey,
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

function laneLabel(capture: Capture, ref: DeviceRef | undefined): string {
  const { name, address } = optionalRefJson(capture, ref) ?? { address: "The network" };
  return name ? `${name} ${address.slice(-6)}` : address;
}

function byFamily(procedures: ProcedureRecord[]): [string, ProcedureRecord[]][] {
  return FAMILIES.map((family) => [family, procedures.filter(({ procedure }) => FAMILY_OF[procedure.kind] === family)]);
}

/** The busiest devices get a lane each, and the rest share one. */
function byDevice(capture: Capture, procedures: ProcedureRecord[]): [string, ProcedureRecord[]][] {
  const groups = new Map<DeviceRef | undefined, ProcedureRecord[]>();
  for (const judged of procedures) {
    const device = judged.procedure.subject && keyOf(judged.procedure.subject);
    if (!groups.has(device)) groups.set(device, []);
    groups.get(device)?.push(judged);
  }
  const busiest = [...groups.values()].sort((a, b) => b.length - a.length);
  const rest = busiest.length > MOST_LANES ? busiest.splice(MOST_LANES - 1) : [];
  return [
    ...busiest.map((group): [string, ProcedureRecord[]] => [laneLabel(capture, group[0].procedure.subject), group]),
    [`${rest.length} other devices`, rest.flat()],
  ];
}

export function spanOfProcedure(capture: Capture, procedure: Procedure, outcome: ProcedureOutcome): TimeSpan {
  const from = capture.timeOf(procedure.firstFrame);
  return { from, to: from + procedure.lastAt - procedure.began + (outcome === "open" ? procedure.silence : 0) };
}

export function timelineOf(
  capture: Capture,
  procedures: ProcedureRecord[],
  lanes: "family" | "device",
  span: TimeSpan,
  buckets: number,
): TimelineLane[] {
  const bucketLength = (span.to - span.from) / bucketsWithin(buckets) || 1;
  const marksOf = (group: ProcedureRecord[]): TimelineMark[] => {
    const marks = new Map<number, TimelineMark>();
    for (const { procedure, outcome } of group) {
      const { from, to } = spanOfProcedure(capture, procedure, outcome);
      if (!Number.isFinite(from)) continue;
      const bucket = Math.max(-1, Math.floor((Math.min(from, span.to) - span.from) / bucketLength));
      const other = marks.get(bucket);
      const isWorst = !other || WORST_FIRST.indexOf(outcome) < WORST_FIRST.indexOf(other.outcome);
      const worst = isWorst
        ? {
            key: procedureKey(procedure),
            keyFrame: keyFrameOf({ procedure, outcome }),
            title: procedure.title,
            outcome,
            isAlarm: procedure.kind === "alarm",
            from,
          }
        : other;
      marks.set(bucket, { ...worst, to: Math.max(to, other?.to ?? to), count: (other?.count ?? 0) + 1 });
    }
    return [...marks.values()].sort((a, b) => a.from - b.from);
  };
  return (lanes === "family" ? byFamily(procedures) : byDevice(capture, procedures))
    .filter(([, group]) => group.length > 0)
    .map(([label, group]) => ({ label, marks: marksOf(group) }));
}
