import { Leave } from "../../procedures/leaves.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const LEAVE_IGNORED: FindingKind = {
  code: "leave-ignored",
  title: "A device was told to leave and stayed",
  severity: "warning",
  cause: "It refuses leave requests, or slept through this one, and it still holds the network key.",
  cure: "Reset it by hand.",
};

export default defineRule("procedures", [LEAVE_IGNORED], (facts) =>
  faultsIn(facts, Leave, (leave) => {
    if (leave.result().outcome !== "failed") return undefined;
    const { response, traffic } = leave.marks;
    const evidence = response?.refused
      ? REFUSAL_HEARD
      : `It sent frame ${traffic?.frame} with no leave or join heard in between. The request may not have reached it.`;
    return { kind: LEAVE_IGNORED, severity: "warning", evidence };
  }),
);
