import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { Severity } from "../../dissectors/problem.ts";

/** A kind of finding. The docs' list of findings is made from these. */
export interface FindingKind {
  /** Stable: people's scripts and filters use it. */
  code: string;
  title: string;
  cause: string;
  cure: string;
}

/** One occurrence. */
export interface Finding {
  kind: FindingKind;
  severity: Severity;
  /** The frame to look at first. */
  frame: number;
  /** The other frames that prove it. */
  related: number[];
  /** The device at fault. */
  device: Node | undefined;
  /** What happened, its likely cause and what to try, in plain sentences. */
  message: string;
  /** What was heard, and so how sure a sniffer can be. */
  evidence: string;
  /** Occurrences of one kind and device that also share this are shown as one. */
  group: string;
}

export type Explanation = Pick<Finding, "related" | "message" | "evidence">;

/** A finding whose words are put together only when someone reads it. */
export interface Lead extends Omit<Finding, keyof Explanation> {
  explain(): Explanation;
}

/** Judges things numbered from 1 to `count`, such as messages. Asked twice, it says the same. */
export interface Rule {
  count: number;
  judge(number: number): Lead | undefined;
}

export function listRule<T>(items: readonly T[], judge: (item: T) => Lead | undefined): Rule {
  return { count: items.length, judge: (number) => judge(items[number - 1]) };
}
