import type { HeardNetwork } from "../../analysis/devices/networks.ts";
import { SEVERITIES } from "../../analysis/findings/findings.ts";
import type { Severity } from "../../dissectors/problem.ts";
import type { TimeSpan } from "../workspace/state.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ApiContext } from "./context.ts";

export interface CaptureFacts {
  zcl: number;
  /** Whether most of what the chosen networks send stays encrypted. */
  needsKey: boolean;
  hidesNetworks: boolean;
  /** Secured frames that were decrypted, and that were not. The networks that are hidden do not count. */
  opened: number;
  undecrypted: number;
  marked: number;
  channels: number[];
}

export interface FindingMark {
  frame: number;
  time: number;
  severity: Severity;
  title: string;
}

export interface Traffic {
  span: TimeSpan;
  /** Frames in each bucket, and those of them that pass the filter. */
  all: Uint32Array;
  passing: Uint32Array;
  /** The worst finding of every few buckets. */
  marks: FindingMark[];
}

export interface TrafficApi {
  facts(): CaptureFacts;
  /** Over `zoom`, or else the whole capture. Undefined while there is no frame. */
  traffic(buckets: number, zoom: TimeSpan | undefined): Traffic | undefined;
}

const MAX_BUCKETS = 4000;
const BUCKETS_PER_MARK = 4;
const SHORTEST_SPAN_S = 0.001;

function findingMarks({ capture, analysis, shown }: Workspace, { from, to }: TimeSpan, places: number): FindingMark[] {
  const { findings } = analysis;
  const marks = new Map<number, FindingMark>();
  for (const id of findings.ids) {
    const frame = findings.frameOf(id);
    const time = capture.timeOf(frame);
    if (!(time >= from && time <= to) || !shown.passesFilter(frame)) continue;
    const place = Math.floor(((time - from) / (to - from)) * places);
    const { severity, kind } = findings.groupOf(id);
    const rival = marks.get(place);
    if (!rival || SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(rival.severity))
      marks.set(place, { frame, time, severity, title: kind.title });
  }
  // The worst are drawn last, and so on top.
  return [...marks.values()].sort((a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity));
}

export function trafficApi({ workspace }: ApiContext): TrafficApi {
  return {
    facts(): CaptureFacts {
      const { capture, marks, feed, networks } = workspace;
      const unread = (heard: HeardNetwork[]): number =>
        heard.reduce((sum, { network }) => sum + network.nwkFrames - network.readableFrames, 0);
      const readable = networks.shown.reduce((sum, { network }) => sum + network.readableFrames, 0);
      const opened = capture.securedFrames - capture.undecrypted.length;
      const undecrypted = Math.max(0, capture.undecrypted.length - unread(networks.heard) + unread(networks.shown));
      const channels = [...(feed?.channels ?? [])].sort((a, b) => a - b);
      return {
        zcl: capture.zclFrames,
        hidesNetworks: networks.hidden.size > 0,
        needsKey: networks.shown.length > 0 ? unread(networks.shown) > readable : undecrypted > opened,
        opened,
        undecrypted,
        marked: marks.size,
        channels,
      };
    },

    traffic(wanted, zoom): Traffic | undefined {
      const { capture, shown, feed } = workspace;
      const extent = zoom ?? feed?.extent;
      if (!extent) return undefined;
      const { from } = extent;
      const to = Math.max(extent.to, from + SHORTEST_SPAN_S);
      const buckets = Math.max(1, Math.min(MAX_BUCKETS, Math.floor(wanted)));
      const all = new Uint32Array(buckets);
      const passing = new Uint32Array(buckets);
      const perSecond = buckets / (to - from);
      for (let frame = 1, last = capture.count; frame <= last; frame++) {
        const time = capture.timeOf(frame);
        if (!(time >= from && time <= to)) continue;
        const bucket = Math.min(buckets - 1, ((time - from) * perSecond) | 0);
        all[bucket]++;
        if (shown.passesFilter(frame)) passing[bucket]++;
      }
      return {
        span: { from, to },
        all,
        passing,
        marks: findingMarks(workspace, { from, to }, buckets / BUCKETS_PER_MARK),
      };
    },
  };
}
