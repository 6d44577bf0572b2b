import type { Analysis } from "../analysis.ts";
import { NETWORK_FINDING_KINDS } from "../network/finding-kinds.ts";
import { defaultResponseRule } from "./default-responses.ts";
import { type FindingKind, listRule, type Rule } from "./finding.ts";
import { TRAFFIC_FINDING_KINDS } from "./kinds.ts";
import { refusalRule } from "./refusals.ts";
import { earlyReportRule, overdueRule, unboundRule } from "./reporting.ts";
import { repeatRule, unansweredRule } from "./unanswered.ts";

export const FINDING_KINDS: FindingKind[] = [...TRAFFIC_FINDING_KINDS, ...NETWORK_FINDING_KINDS];

export function rulesFor(analysis: Analysis): Rule[] {
  return [
    unansweredRule(analysis),
    repeatRule(analysis),
    defaultResponseRule(analysis),
    refusalRule(analysis),
    unboundRule(analysis),
    overdueRule(analysis),
    earlyReportRule(analysis),
    analysis.floods.rule(),
    listRule([...analysis.network.findings()], (finding) => ({ ...finding, explain: () => finding })),
  ];
}
