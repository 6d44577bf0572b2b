import type { FindingKind } from "../../../analysis/findings/rule.ts";
import type { Cause } from "../../../analysis/results/diagnosis.ts";
import { ownCauses } from "../../../analysis/results/diagnosis.ts";
import { withArticle } from "../../../analysis/results/diagnosis-text.ts";
import type { FindingJson } from "../../../analysis/results/finding-json.ts";
import { findingJson } from "../../../analysis/results/finding-json.ts";
import { counted } from "../../../captures/counts.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { COPY_LABELS } from "../packets/frame-links.ts";
import { type Page, type PageRequest, pageOf } from "../page.ts";
import { perVersion } from "../per-version.ts";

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
  /** What happened, with devices by name. */
  what: string;
  message: string;
  evidence: string;
  /** The frame of the finding that explains it. */
  causeFrame: number | undefined;
  /** The members that `zigscope check` gives it. */
  record: FindingJson;
}

/** A group, in the words of its first occurrence. */
export interface FindingGroupRow extends FindingRow {
  /** It is listed under the cause that explains it. */
  isSymptom: boolean;
  /** Where its occurrences are about several devices, those in words. */
  devices: string | undefined;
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
  /** How many retries of it are folded into it. */
  retries: number;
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
  uncited: number;
}

export interface FindingsApi {
  /** For the badge on the tab: how many causes the view lists, and the worst of them. */
  tally(): { count: number; worst: Severity | undefined };
  /** The number of causes of each severity. */
  census(): Record<SeverityChoice, number>;
  /** The causes, worst first, each followed by its symptoms. */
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

/** A cause, or the symptoms of one kind that it explains. */
interface Branch {
  key: string;
  cause: Cause;
  isSymptom: boolean;
  severity: Severity;
  devices: Node[];
  occurrences: number[];
}

function branchesOf(cause: Cause): Branch[] {
  const { key, severity, device, ids, symptoms } = cause;
  return [
    { key, cause, isSymptom: false, severity, devices: device ? [device] : [], occurrences: ids },
    ...symptoms.map(({ kind, severity, devices, ids }) => ({
      key: `${key} ${kind.code}`,
      cause,
      isSymptom: true,
      severity,
      devices,
      occurrences: ids,
    })),
  ];
}

const SLICES = 48;
const MOST_CITED = 24;

export function findingsApi({ workspace, diagnosis }: ApiContext): FindingsApi {
  const causes = perVersion(workspace, () => ownCauses(diagnosis()));
  const shown = perVersion(workspace, () => causes().flatMap(branchesOf));
  const keys = perVersion(
    workspace,
    () => new Map(shown().flatMap(({ key, occurrences }) => occurrences.map((id) => [id, key]))),
  );
  const listed = (choice: SeverityChoice): Branch[] =>
    shown().filter(({ cause }) => choice === "all" || choice === cause.severity);
  const idsListed = perVersion(workspace, (choice: SeverityChoice): Uint32Array => {
    const wanted = new Set(listed(choice).flatMap(({ occurrences }) => occurrences));
    return workspace.analysis.findings.ids.filter((id) => wanted.has(id));
  });

  function idsAt(group: string, frame: number): number[] {
    const { findings } = workspace.analysis;
    return findings.ofFrame(frame).filter((id) => keys().get(id) === group);
  }

  function findingRow(id: number): FindingRow {
    const { capture, findings } = workspace.analysis;
    const finding = findings.get(id);
    const { kind, severity, frame, related, message, evidence, device, cause } = finding;
    const group = keys().get(id) ?? "";
    return {
      kind,
      severity,
      frame,
      related,
      message,
      evidence,
      what: withArticle(findings.get(id, true).what),
      causeFrame: cause && findings.frameOf(cause),
      record: findingJson(workspace.analysis, finding),
      group,
      nth: idsAt(group, finding.frame).indexOf(id),
      device: device && deviceName(capture, device),
      time: capture.timeOf(finding.frame),
    };
  }

  function citedBy({ frame, related }: FindingRow): CitedFrame[] {
    const { capture, folding } = workspace.analysis;
    const cited: CitedFrame[] = [];
    for (const each of [...new Set([frame, ...related])].sort((a, b) => a - b)) {
      const [copy, last] = [folding.copyOf(each), cited.at(-1)];
      const message = folding.messageOf(each);
      const isRetry = (copy === "mac-retry" || copy === "aps-retry") && each !== frame && message !== 0;
      if (isRetry && last && folding.messageOf(last.frame) === message) last.retries++;
      else if (cited.length < MOST_CITED || each === frame)
        cited.push({
          frame: each,
          time: capture.timeOf(each),
          summary: summarise(capture.packet(each)),
          copy: COPY_LABELS[copy],
          retries: 0,
        });
    }
    return cited;
  }

  function groupRow({ occurrences, isSymptom, severity, devices }: Branch): FindingGroupRow {
    const { capture, findings } = workspace.analysis;
    const { from = 0, to = 0 } = workspace.shown.span ?? workspace.feed?.extent ?? {};
    const slices = new Uint8Array(SLICES);
    let lastTime = Number.NaN;
    for (const id of occurrences) {
      lastTime = capture.timeOf(findings.frameOf(id));
      slices[Math.min(SLICES - 1, Math.floor((SLICES * (lastTime - from)) / (to - from || 1)))] = 1;
    }
    const first = findingRow(occurrences[0]);
    return {
      ...first,
      severity,
      isSymptom,
      device: devices.length === 1 ? first.device : undefined,
      devices: devices.length > 1 ? counted(devices.length, "device") : undefined,
      count: occurrences.length,
      lastTime,
      slices,
    };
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
    tally: () => ({ count: causes().length, worst: causes()[0]?.severity }),

    census(): Record<SeverityChoice, number> {
      const counts = { all: causes().length, error: 0, warning: 0, note: 0 };
      for (const { severity } of causes()) counts[severity]++;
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
      const groups = listed(severity);
      const indexOf = (key: string | undefined): number => groups.findIndex((group) => group.key === key);
      const isListed = (id: number | undefined): boolean => id !== undefined && indexOf(keys().get(id)) >= 0;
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
      const frames = citedBy(finding);
      return {
        finding,
        index,
        occurrence: occurrences.indexOf(id),
        count: occurrences.length,
        frames,
        uncited: frames.reduce(
          (left, { retries }) => left - 1 - retries,
          new Set([finding.frame, ...finding.related]).size,
        ),
      };
    },
  };
}
