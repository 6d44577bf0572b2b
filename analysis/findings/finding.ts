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
