import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { hex16 } from "../../dissectors/notation.ts";
import { timeJson } from "../../dissectors/output/json.ts";
import type { Severity } from "../../dissectors/problem.ts";
import type { Analysis } from "../analysis.ts";
import { firstAbove, Table } from "../store/table.ts";
import type { Finding, FindingKind, Lead, Rule } from "./finding.ts";
import { rulesFor } from "./rules.ts";

/** Worst first. */
export const SEVERITIES: readonly Severity[] = ["error", "warning", "note"];

/** Findings that say the same of one device. */
export interface FindingGroup {
  /** The same for as long as the capture grows. */
  key: string;
  kind: FindingKind;
  severity: Severity;
  device: Node | undefined;
  /** Ids for `Findings.get`, in order of time. */
  occurrences: number[];
}

export interface FindingJson {
  code: string;
  severity: Severity;
  frame: number;
  device: string | null;
  message: string;
  evidence: string;
  time: number;
  relatedFrames: number[];
}

class Occurrences extends Table {
  frame = new Uint32Array(0);
  group = new Uint32Array(0);
  rule = new Uint8Array(0);
  /** What the rule judged. */
  number = new Uint32Array(0);
}

/** The findings as of one frame. */
class Verdicts {
  readonly rules: Rule[];
  readonly occurrences = new Occurrences();
  readonly groups: FindingGroup[] = [];
  readonly worstFirst: FindingGroup[];
  /** Ids in order of time, and their frames. */
  readonly ids: Uint32Array;
  readonly frames: Uint32Array;
  readonly #groupIds = new Map<string, number>();

  constructor(rules: Rule[]) {
    this.rules = rules;
    for (const [index, rule] of rules.entries()) {
      for (let number = 1; number <= rule.count; number++) {
        const lead = rule.judge(number);
        if (lead !== undefined) this.#add(lead, index, number);
      }
    }
    const { frame, group, count } = this.occurrences;
    this.ids = Uint32Array.from({ length: count }, (_, index) => index + 1).sort(
      (a, b) => frame[a] - frame[b] || a - b,
    );
    this.frames = this.ids.map((id) => frame[id]);
    for (const id of this.ids) this.groups[group[id]].occurrences.push(id);
    this.worstFirst = [...this.groups].sort(
      (a, b) =>
        SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
        b.occurrences.length - a.occurrences.length ||
        frame[a.occurrences[0]] - frame[b.occurrences[0]],
    );
  }

  #add({ kind, severity, device, frame, group }: Lead, rule: number, number: number): void {
    const key = `${kind.code} ${severity} ${device?.id} ${group}`;
    let groupId = this.#groupIds.get(key);
    if (groupId === undefined) {
      groupId = this.groups.push({ key, kind, severity, device, occurrences: [] }) - 1;
      this.#groupIds.set(key, groupId);
    }
    const { occurrences } = this;
    const id = occurrences.add();
    occurrences.frame[id] = frame;
    occurrences.group[id] = groupId;
    occurrences.rule[id] = rule;
    occurrences.number[id] = number;
  }
}

/**
 * What went wrong. Later frames can excuse or explain an earlier one, so the first query after the analysis advances
 * passes over its tables again, reading no frame. Ids hold until the next advance.
 */
export class Findings {
  readonly #analysis: Analysis;
  #verdicts: Verdicts | undefined = undefined;
  #judgedAt = 0;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  get #current(): Verdicts {
    const now = this.#analysis.finished ? -1 : this.#analysis.count;
    if (this.#verdicts === undefined || this.#judgedAt !== now) {
      this.#verdicts = new Verdicts(rulesFor(this.#analysis));
      this.#judgedAt = now;
    }
    return this.#verdicts;
  }

  /** The id of every occurrence, in order of time. */
  get ids(): Uint32Array {
    return this.#current.ids;
  }

  /** Worst first, then the most frequent. With `passes`, only the occurrences whose frame does. */
  groups(passes?: (frame: number) => boolean): FindingGroup[] {
    const { worstFirst, occurrences } = this.#current;
    if (passes === undefined) return worstFirst;
    return worstFirst
      .map((group) => ({ ...group, occurrences: group.occurrences.filter((id) => passes(occurrences.frame[id])) }))
      .filter((group) => group.occurrences.length > 0);
  }

  frameOf(id: number): number {
    return this.#current.occurrences.frame[id];
  }

  /** Gives an occurrence's kind, severity and device cheaply. */
  groupOf(id: number): FindingGroup {
    const { groups, occurrences } = this.#current;
    return groups[occurrences.group[id]];
  }

  /** The ids of those that point first at this frame. */
  ofFrame(frame: number): number[] {
    const { ids, frames } = this.#current;
    const found: number[] = [];
    for (let at = firstAbove(frames, frame - 1); frames[at] === frame; at++) found.push(ids[at]);
    return found;
  }

  ofTransaction(id: number): number[] {
    const { transactions } = this.#analysis;
    return transactions.messagesOf(id).flatMap((message) => this.ofFrame(transactions.frame(message)));
  }

  /** With its words, which may take a few frames decoded. */
  get(id: number): Finding {
    const { rules, occurrences } = this.#current;
    const { explain, ...lead } = rules[occurrences.rule[id]].judge(occurrences.number[id]) as Lead;
    return { ...lead, ...explain() };
  }
}

export function findingJson({ capture }: Analysis, finding: Finding): FindingJson {
  const { kind, severity, frame, device, message, evidence, related } = finding;
  return {
    code: kind.code,
    severity,
    frame,
    device: device ? hex16(device.address) : null,
    message,
    evidence,
    time: timeJson(capture.timeOf(frame)),
    relatedFrames: related,
  };
}
