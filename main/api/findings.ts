import type { FindingKind } from "../../analysis/findings/finding.ts";
import type { FindingGroup } from "../../analysis/findings/findings.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { narrowingOf, perVersion } from "../views/per-version.ts";
import type { ApiContext } from "./context.ts";
import { type DeviceName, deviceName } from "./device-name.ts";
import { type Page, type PageRequest, pageOf } from "./page.ts";

export interface FindingRow {
  /** Its group's key, which holds while the capture grows. */
  group: string;
  kind: FindingKind;
  severity: Severity;
  device: DeviceName | undefined;
  frame: number;
  time: number;
  related: number[];
  message: string;
  evidence: string;
}

/** A group, in the words of its first occurrence. */
export interface FindingGroupRow extends FindingRow {
  count: number;
  lastTime: number;
  /** Which of the equal slices of the time in view hold an occurrence. */
  slices: Uint8Array;
}

export interface FindingsApi {
  /** For the badge on the tab: how many groups the view lists, and the worst of them. */
  tally(): { count: number; worst: Severity | undefined };
  /** The number of groups of each severity. */
  severities(): Record<Severity, number>;
  /** Worst first. No severities means all. */
  groups(page: PageRequest, severities: Severity[]): Page<FindingGroupRow>;
  /** Of one group, or of all those of some severities, in order of time. */
  occurrences(page: PageRequest, of: string | Severity[]): Page<FindingRow>;
  /**
   * The group to show, with its place in the list and the frame's place in it (or -1): one that has a finding on `frame`,
   * else the one with `key`, else the first.
   */
  locate(
    frame: number | undefined,
    key: string | undefined,
    severities: Severity[],
  ): { group: FindingGroupRow; index: number; occurrence: number; finding: FindingRow } | undefined;
}

const SLICES = 48;

export function findingsApi({ workspace }: ApiContext): FindingsApi {
  const shown = perVersion(workspace, () => workspace.analysis.findings.groups(narrowingOf(workspace)));
  const listed = (severities: Severity[]): FindingGroup[] =>
    shown().filter(({ severity }) => severities.length === 0 || severities.includes(severity));

  const occurrencesOf = perVersion(workspace, (of: string | Severity[]): number[] => {
    if (typeof of === "string") return shown().find(({ key }) => key === of)?.occurrences ?? [];
    const { findings } = workspace.analysis;
    return listed(of)
      .flatMap(({ occurrences }) => occurrences)
      .sort((a, b) => findings.frameOf(a) - findings.frameOf(b));
  });

  function findingRow(id: number): FindingRow {
    const { capture, findings } = workspace.analysis;
    const { device, ...finding } = findings.get(id);
    return {
      ...finding,
      group: findings.groupOf(id).key,
      device: device && deviceName(capture, device),
      time: capture.timeOf(finding.frame),
    };
  }

  function groupRow({ occurrences }: FindingGroup): FindingGroupRow {
    const { capture, findings } = workspace.analysis;
    const { from = 0, to = 0 } = workspace.shown.span ?? workspace.feed?.extent ?? {};
    const slices = new Uint8Array(SLICES);
    let lastTime = Number.NaN;
    for (const id of occurrences) {
      lastTime = capture.timeOf(findings.frameOf(id));
      slices[Math.min(SLICES - 1, Math.floor((SLICES * (lastTime - from)) / (to - from || 1)))] = 1;
    }
    return { ...findingRow(occurrences[0]), count: occurrences.length, lastTime, slices };
  }

  /** The findings on the frame itself, or else on the transaction that it is part of. */
  function findingsNear(frame: number): number[] {
    const { findings, transactions } = workspace.analysis;
    const own = findings.ofFrame(frame);
    const transaction = transactions.ofFrame(frame);
    return own.length > 0 || transaction === 0 ? own : findings.ofTransaction(transaction);
  }

  return {
    tally: () => ({ count: shown().length, worst: shown()[0]?.severity }),

    severities(): Record<Severity, number> {
      const counts = { error: 0, warning: 0, note: 0 };
      for (const { severity } of shown()) counts[severity]++;
      return counts;
    },

    groups(page, severities): Page<FindingGroupRow> {
      const groups = listed(severities);
      return pageOf(page, groups.length, (index) => groupRow(groups[index]));
    },

    occurrences(page, of): Page<FindingRow> {
      const ids = occurrencesOf(of);
      return pageOf(page, ids.length, (index) => findingRow(ids[index]));
    },

    locate(frame, key, severities): ReturnType<FindingsApi["locate"]> {
      const { findings } = workspace.analysis;
      const groups = listed(severities);
      if (groups.length === 0) return undefined;
      const indexOf = (wanted: string | undefined): number => groups.findIndex((group) => group.key === wanted);
      const places = (frame ? findingsNear(frame) : [])
        .map((id) => ({ id, index: indexOf(findings.groupOf(id).key) }))
        .map(({ id, index }) => ({ index, occurrence: groups[index]?.occurrences.indexOf(id) ?? -1 }))
        .filter(({ occurrence }) => occurrence >= 0);
      const held = { index: Math.max(0, indexOf(key)), occurrence: -1 };
      const place = places.find(({ index }) => index === held.index) ?? places[0] ?? held;
      const group = groups[place.index];
      return { ...place, group: groupRow(group), finding: findingRow(group.occurrences[Math.max(0, place.occurrence)]) };
    },
  };
}
