import { PanChange } from "../../procedures/pan-changes.ts";
import { faultsIn } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const PAN_CONFLICT: FindingKind = {
  code: "pan-conflict",
  title: "A router reports a PAN id conflict",
  severity: "warning",
  cause:
    "It heard a beacon with this PAN id and another extended PAN id: a neighbour's network, an old coordinator or a damaged frame.",
  cure: "Switch off any old coordinator. Sleeping devices may need to rejoin after the PAN id changes.",
};

export default defineRule("procedures", [PAN_CONFLICT], (facts) =>
  faultsIn(
    facts,
    PanChange,
    ({ marks }) => marks.report && { kind: PAN_CONFLICT, severity: "warning", evidence: "The report was heard." },
  ),
);
