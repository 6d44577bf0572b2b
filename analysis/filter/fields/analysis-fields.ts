import type { Names } from "../../../dissectors/define.ts";
import {
  Depth,
  type Field,
  type FieldKind,
  type FieldOptions,
  type FieldValue,
  makeField,
} from "../../../dissectors/field.ts";
import { ZCL_STATUSES } from "../../../dissectors/zcl/statuses.ts";
import type { Analysis } from "../../analysis.ts";
import { FINDING_KINDS } from "../../findings/all-rules.ts";
import type { FindingGroup } from "../../findings/findings.ts";
import { SEVERITIES } from "../../findings/findings.ts";
import { COPIES, type Copy } from "../../messages/folding.ts";
import { OUTCOMES } from "../../transactions/outcomes.ts";
import { REACHES } from "../../transactions/reach.ts";
import type { Transactions } from "../../transactions/transactions.ts";

/** What the analysis fields read. */
export type AnalysisResults = Analysis;

/** A result of the analysis, which is looked up by the frame's number with nothing dissected. */
export interface AnalysisField {
  field: Field;
  read(add: (value: FieldValue) => void, frame: number, analysis: Analysis): void;
}

/** As the `values` of a text field, these are all that it can hold. */
const choices = (names: readonly string[]): { values: Names } => ({ values: { ...names } });

const declare = (name: string, label: string, kind: FieldKind, options?: FieldOptions): Field =>
  makeField(name, label, kind, { depth: Depth.frame, derived: true, ...options });

function ofTransaction(
  field: Field,
  valueIn: (transactions: Transactions, id: number) => FieldValue | undefined,
): AnalysisField {
  return {
    field,
    read(add, frame, { transactions }): void {
      const id = transactions.ofFrame(frame);
      const value = id === 0 ? undefined : valueIn(transactions, id);
      if (value !== undefined) add(value);
    },
  };
}

function ofCopy(field: Field, valueIn: (copy: Copy) => FieldValue): AnalysisField {
  return { field, read: (add, frame, { folding }) => add(valueIn(folding.copyOf(frame))) };
}

function ofFinding(field: Field, valueIn: (group: FindingGroup) => FieldValue | undefined): AnalysisField {
  return {
    field,
    read(add, frame, { findings }): void {
      for (const id of findings.ofFrame(frame)) {
        const value = valueIn(findings.groupOf(id));
        if (value !== undefined) add(value);
      }
    },
  };
}

function ofFrameLink(field: Field, linked: (analysis: Analysis, frame: number) => number): AnalysisField {
  return {
    field,
    read(add, frame, analysis): void {
      const other = linked(analysis, frame);
      if (other) add(other);
    },
  };
}

const address = { digits: 4 };

export const ANALYSIS_FIELDS: AnalysisField[] = [
  ofTransaction(declare("transaction", "Part of a transaction: a request, a reply or an ack", "protocol"), () => 1),
  ofTransaction(declare("transaction.outcome", "How the transaction ended", "text", choices(OUTCOMES)), (all, id) =>
    all.outcome(id),
  ),
  ofTransaction(
    declare("transaction.latency", "From the request to its answer", "number", { unit: "ms" }),
    (all, id) => {
      const seconds = all.latency(id);
      return Number.isNaN(seconds) ? undefined : Math.round(seconds * 1e6) / 1e3;
    },
  ),
  ofTransaction(
    declare("transaction.status", "The answer's status", "number", { digits: 2, values: ZCL_STATUSES }),
    (all, id) => all.status(id),
  ),
  ofTransaction(
    declare("transaction.reach", "How far an unanswered request got", "text", choices(Object.keys(REACHES))),
    (all, id) => all.reach(id),
  ),
  ofTransaction(declare("transaction.request_in", "The first frame of the request", "number"), (all, id) =>
    all.frame(id),
  ),
  ofTransaction(declare("transaction.response_in", "The first frame of the answer", "number"), (all, id) =>
    all.answer(id) === 0 ? undefined : all.frame(all.answer(id)),
  ),
  ofTransaction(declare("transaction.source", "Who asked", "number", address), (all, id) => all.source(id).address),
  ofTransaction(
    declare("transaction.destination", "Who was asked", "number", address),
    (all, id) => all.destination(id)?.address,
  ),

  ofCopy(declare("message.copy", "Which copy of its message the frame is", "text", choices(COPIES)), (copy) => copy),
  ofCopy(declare("message.is_retry", "Sent again by the MAC or APS layer", "boolean"), (copy) =>
    Number(copy === "mac-retry" || copy === "aps-retry"),
  ),
  ofCopy(declare("message.is_copy", "A retry, or a relay of what was heard before", "boolean"), (copy) =>
    Number(copy === "mac-retry" || copy === "aps-retry" || copy === "relay"),
  ),
  ofFrameLink(
    declare("message.first_in", "The first frame of the message that it carries or acknowledges", "number"),
    ({ folding, messages }, frame) => messages.firstFrame[folding.messageOf(frame)],
  ),
  ofFrameLink(declare("wpan.ack_in", "The frame of its MAC ack", "number"), ({ folding }, frame) =>
    folding.macAckOf(frame),
  ),
  ofFrameLink(declare("wpan.ack_to", "The frame that this MAC ack is for", "number"), ({ folding }, frame) =>
    folding.acknowledgedBy(frame),
  ),

  ofFinding(declare("finding", "A finding points at the frame", "protocol"), () => 1),
  ofFinding(
    declare("finding.code", "The kind of finding", "text", choices(FINDING_KINDS.map(({ code }) => code))),
    ({ kind }) => kind.code,
  ),
  ofFinding(declare("finding.severity", "How grave it is", "text", choices(SEVERITIES)), ({ severity }) => severity),
  ofFinding(declare("finding.device", "The device at fault", "number", address), ({ device }) => device?.address),
];
