import type { Severity } from "../../../dissectors/output/json-types.ts";
import { EndDeviceBind, FindAndBind } from "../../procedures/find-and-bind.ts";
import type { Fault } from "../procedure-faults.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const FIND_AND_BIND_FAILED: FindingKind = {
  code: "find-and-bind-failed",
  title: "Find-and-bind or grouping stopped",
  severity: { warning: "a step was refused or lost", note: "no target answered" },
  cause: "No target was identifying, the target did not answer, or it had no room.",
  cure: "Put the target in identify mode first, then start the initiator within three minutes.",
};

/** An initiator asks until a target answers; this many queries show that none did. */
const UNANSWERED_QUERIES = 3;
const UNANSWERED_DESCRIPTOR_REQUESTS = 2;

export default defineRule("procedures", [FIND_AND_BIND_FAILED], function* (facts) {
  yield* faultsIn(facts, FindAndBind, faultOf);
  yield* faultsIn(facts, EndDeviceBind, ({ marks }) => {
    const advice = "Press the binding button of both devices within the coordinator's time limit.";
    return marks.response?.refused ? fault("warning", REFUSAL_HEARD, advice) : undefined;
  });
});

function fault(severity: Severity, evidence: string, advice?: string): Fault {
  return { kind: FIND_AND_BIND_FAILED, severity, evidence, advice };
}

function faultOf(procedure: FindAndBind): Fault | undefined {
  const { marks, peer } = procedure;
  const { outcome } = procedure.result();
  if (Object.values(marks).some((mark) => mark?.refused)) {
    const advice = "The target's table may be full. Remove what it no longer needs.";
    return outcome === "failed" ? { ...fault("warning", REFUSAL_HEARD, advice), culprit: peer } : undefined;
  }
  if (outcome === "failed") {
    const advice = "Neither serves a cluster that the other is a client of. Pair it with another kind of device.";
    return fault("warning", "The descriptors of both were heard.", advice);
  }
  const missing = outcome === "incomplete" ? procedure.firstMissing() : undefined;
  if (missing === "identifying" && (marks.query?.tries ?? 0) >= UNANSWERED_QUERIES)
    return fault("note", "It kept asking, as an initiator does until a target answers.");
  if (missing === "descriptor" && (marks.descriptorRequest?.tries ?? 0) >= UNANSWERED_DESCRIPTOR_REQUESTS)
    return fault("warning", "The initiator asked again, so it did not get the descriptor either.");
  return undefined;
}
