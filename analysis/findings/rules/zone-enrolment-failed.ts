import type { Severity } from "../../../dissectors/output/json-types.ts";
import { Enrolment } from "../../procedures/enrolments.ts";
import type { Fault } from "../procedure-faults.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const ENROLMENT_FAILED: FindingKind = {
  code: "zone-enrolment-failed",
  title: "An IAS zone was not enrolled",
  severity: { error: "the hub refused", warning: "the zone refused or got no answer", note: "a later try succeeded" },
  cause: "Many zones send no alarms until they are enrolled, and a sleeping one can miss the steps.",
  cure: "Reconfigure the sensor from the hub while you keep it awake.",
};

export default defineRule("procedures", [ENROLMENT_FAILED], (facts) =>
  faultsIn(facts, Enrolment, (enrolment) => {
    const found = faultOf(enrolment);
    const { recoveredAt } = enrolment;
    if (found === undefined || recoveredAt === undefined) return found;
    const evidence = `${found.evidence} A later attempt enrolled it, in frame ${recoveredAt}.`;
    return { ...found, severity: "note", evidence };
  }),
);

function fault(severity: Severity, evidence: string, advice?: string): Fault {
  return { kind: ENROLMENT_FAILED, severity, evidence, advice };
}

function faultOf(enrolment: Enrolment): Fault | undefined {
  const { request, response, state, notification } = enrolment.marks;
  const { outcome } = enrolment.result();
  if (response?.refused)
    return fault(
      "error",
      REFUSAL_HEARD,
      "Put the hub in pairing mode, or free a zone in it, and enrol the sensor again.",
    );
  if (state?.refused) return fault("warning", "Its ZoneState was heard, and no later value.");
  if (outcome === "failed")
    return fault(
      "warning",
      REFUSAL_HEARD,
      "It does not say why; a zone that is enrolled with another CIE may keep that one's address. Reset it, and pair it again.",
    );
  if (outcome !== "incomplete" || !request) return undefined;
  if (request.tries > 1) return fault("warning", "It asked again, so it got no response either.");
  return notification ? undefined : fault("warning", "The capture may lack the response.");
}
