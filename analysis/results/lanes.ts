// What state each device was in over time, for the Overview and the summary to draw.

import { COORDINATOR } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/output/json-types.ts";
import type { Analysis } from "../analysis.ts";
import type { Device } from "../devices/device.ts";
import { LEAVING_S } from "../findings/absences.ts";
import { SEVERITIES } from "../findings/findings.ts";
import { firstAbove } from "../store/table.ts";
import { worseOf } from "./diagnosis.ts";
import { LOSSES } from "./diagnosis-text.ts";

/** `present` is drawn first, and the others over it. */
export type LaneState = "present" | "silent" | "restarting" | "left-behind";

export interface LaneSpan {
  state: LaneState;
  from: number;
  to: number;
  frame: number;
}

export interface LaneMark {
  what: "restart" | "lost";
  time: number;
  frame: number;
}

export interface Lane {
  device: Device;
  spans: LaneSpan[];
  marks: LaneMark[];
  /** The worst of the findings about it, and how many there are; notes do not count. */
  severity: Severity | undefined;
  findings: number;
}

const STATES: Record<string, LaneState | undefined> = {
  "device-silent": "silent",
  "device-unreachable": "silent",
  "restart-loop": "restarting",
  "device-left-behind": "left-behind",
};

/** For each of these devices that was heard or is in trouble: those in most trouble first, after the hub. */
export function lanesOf(
  analysis: Analysis,
  devices: readonly Device[],
  ids: Iterable<number> = analysis.findings.ids,
): Lane[] {
  const { capture, findings, pauses } = analysis;
  const timeOf = (frame: number): number => capture.timeOf(Math.min(frame, pauses.lastFrame));
  const lanes = new Map(
    devices.map((device): [Node, Lane] => [
      device.node,
      { device, spans: presenceOf(analysis, device), marks: [], severity: undefined, findings: 0 },
    ]),
  );
  for (const id of ids) {
    const { kind, severity, device } = findings.groupOf(id);
    const lane = device && lanes.get(device);
    if (lane === undefined) continue;
    const frame = findings.frameOf(id);
    const state = STATES[kind.code];
    if (state) lane.spans.push({ state, from: timeOf(frame), to: timeOf(findings.endFrameOf(id) ?? frame), frame });
    else if (kind.code === "device-restarted") lane.marks.push({ what: "restart", time: timeOf(frame), frame });
    if (severity === "note") continue;
    if (LOSSES.includes(kind.code)) lane.marks.push({ what: "lost", time: timeOf(frame), frame });
    // A device is not in trouble for what another's fault did to it, unless that left it in a state of its own.
    if (findings.causeOf(id) !== undefined && state === undefined) continue;
    lane.severity = worseOf(lane.severity ?? severity, severity);
    lane.findings++;
  }
  const rank = ({ device, severity }: Lane): number =>
    device.node.address === COORDINATOR ? -1 : SEVERITIES.indexOf(severity ?? "note");
  return [...lanes.values()]
    .filter(({ spans, severity }) => spans.length > 0 || severity !== undefined)
    .sort((a, b) => rank(a) - rank(b) || b.findings - a.findings || a.device.node.id - b.device.node.id);
}

/** From its first frame to its last, less the times when it had left the network. */
function presenceOf({ capture }: Analysis, { firstFrame, lastFrame, leaves, timeline }: Device): LaneSpan[] {
  if (firstFrame === 0) return [];
  const span = (from: number, to: number): LaneSpan => ({
    state: "present",
    from: capture.timeOf(from),
    to: capture.timeOf(to),
    frame: from,
  });
  const spans: LaneSpan[] = [];
  let start = firstFrame;
  for (const { from, to } of timeline.gaps) {
    const leave = leaves[firstAbove(leaves, to) - 1];
    if (leave === undefined || leave < start || capture.timeOf(from) - capture.timeOf(leave) > LEAVING_S || from === 0)
      continue;
    spans.push(span(start, from));
    start = to;
  }
  return [...spans, span(start, Math.max(start, lastFrame))];
}
