import type { FindingGroup } from "../../../analysis/findings/findings.ts";
import type { FindingKind } from "../../../analysis/findings/rule.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { COPY_LABELS } from "../packets/frame-links.ts";
import { type Page, type PageRequest, pageOf } from "../page.ts";
import { narrowingOf, perVersion } from "../per-version.ts";

export type SeverityChoice = Severity | "all";

/** Names a finding for as long as the capture grows, which its id does not. */
export interface FindingPlace {
  /** Its group's key. */
  group: string;
  frame: number;
  /** Among those of its group on that frame, from 0. */
  nth: number;
}

export interface FindingRow extends FindingPlace {
  kind: FindingKind;
  severity: Severity;
  device: DeviceName | undefined;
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

export interface CitedFrame {
  frame: number;
  time: number;
  summary: string;
  /** What sort of copy it is, unless it is the first. */
  copy: string | undefined;
}

/** A finding, and where it stands. */
export interface LocatedFinding {
  finding: FindingRow;
  /** Its group's place in the list, its own in the group, and the size of the group. */
  index: number;
  occurrence: number;
  count: number;
  /** Its frame and the first of the others that prove it, in order. */
  frames: CitedFrame[];
}

export interface FindingsApi {
  /** For the badge on the tab: how many groups the view lists, and the worst of them. */
  tally(): { count: number; worst: Severity | undefined };
  /** The number of groups of each severity. */
  census(): Record<SeverityChoice, number>;
  /** Worst first. */
  groups(page: PageRequest, severity: SeverityChoice): Page<FindingGroupRow>;
  /** Of the group with this key, in order of time. */
  occurrences(page: PageRequest, group: string): Page<FindingRow>;
  /** The occurrences of all the listed groups, in order of time. */
  everyOccurrence(page: PageRequest, severity: SeverityChoice): Page<FindingRow>;
  /** The finding to show: one on `frame`, else the one that is `held` or the first of its group, else the worst. */
  locate(
    frame: number | undefined,
    held: FindingPlace | undefined,
    severity: SeverityChoice,
  ): LocatedFinding | undefined;
}

const SLICES = 48;
const MOST_CITED = 24;

export function findingsApi({ workspace }: ApiContext): FindingsApi {
  const shown = perVersion(workspace, () => workspace.analysis.findings.groups(narrowingOf(workspace)));
  const listed = (choice: SeverityChoice): FindingGroup[] =>
    shown().filter(({ severity }) => choice === "all" || choice === severity);

  const idsListed = perVersion(workspace, (choice: SeverityChoice): Uint32Array => {
    const wanted = new Set(listed(choice).flatMap(({ occurrences }) => occurrences));
    return workspace.analysis.findings.ids.filter((id) => wanted.has(id));
  });

  function idsAt(group: string, frame: number): number[] {
    const { findings } = workspace.analysis;
    return findings.ofFrame(frame).filter((id) => findings.groupOf(id).key === group);
  }

  function findingRow(id: number): FindingRow {
    const { capture, findings } = workspace.analysis;
    const { device, ...finding } = findings.get(id);
    const group = findings.groupOf(id).key;
    return {
      ...finding,
      group,
      nth: idsAt(group, finding.frame).indexOf(id),
      device: device && deviceName(capture, device),
      time: capture.timeOf(finding.frame),
    };
  }

  function citedBy({ frame, related }: FindingRow): CitedFrame[] {
    const { capture, folding } = workspace.analysis;
    return [...new Set([frame, ...related])]
      .slice(0, MOST_CITED)
      .sort((a, b) => a - b)
      .map((each) => ({
        frame: each,
        time: capture.timeOf(each),
        summary: summarise(capture.packet(each)),
        copy: COPY_LABELS[folding.copyOf(each)],
      }));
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
    const { findings, transactions, count } = workspace.analysis;
    if (frame > count) return [];
    const own = findings.ofFrame(frame);
    const transaction = transactions.ofFrame(frame);
    return own.length > 0 || transaction === 0 ? own : findings.ofTransaction(transaction);
  }

  return {
    tally: () => ({ count: shown().length, worst: shown()[0]?.severity }),

    census(): Record<SeverityChoice, number> {
      const counts = { all: shown().length, error: 0, warning: 0, note: 0 };
      for (const { severity } of shown()) counts[severity]++;
      return counts;
    },

    groups(page, severity): Page<FindingGroupRow> {
      const groups = listed(severity);
      return pageOf(page, groups.length, (index) => groupRow(groups[index]));
    },

    occurrences(page, group): Page<FindingRow> {
      const ids = shown().find(({ key }) => key === group)?.occurrences ?? [];
      return pageOf(page, ids.length, (index) => findingRow(ids[index]));
    },

    everyOccurrence(page, severity): Page<FindingRow> {
      const ids = idsListed(severity);
      return pageOf(page, ids.length, (index) => findingRow(ids[index]));
    },

    locate(frame, held, severity): LocatedFinding | undefined {
      const { findings } = workspace.analysis;
      const groups = listed(severity);
      const indexOf = (key: string | undefined): number => groups.findIndex((group) => group.key === key);
      const isListed = (id: number | undefined): boolean =>
        id !== undefined && groups[indexOf(findings.groupOf(id).key)]?.occurrences.includes(id);
      const heldId = held && idsAt(held.group, held.frame)[held.nth];
      const near = frame ? findingsNear(frame) : [];
      const id = [
        near.find((each) => each === heldId),
        ...near,
        heldId,
        groups[Math.max(0, indexOf(held?.group))]?.occurrences[0],
      ].find(isListed);
      if (id === undefined) return undefined;
      const finding = findingRow(id);
      const index = indexOf(finding.group);
      const { occurrences } = groups[index];
      return {
        finding,
        index,
        occurrence: occurrences.indexOf(id),
        count: occurrences.length,
        frames: citedBy(finding),
      };
    },
  };
}
