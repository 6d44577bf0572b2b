import { Touchlink } from "../../procedures/touchlink.ts";
import type { Fault } from "../procedure-faults.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { Facts, FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const TOUCHLINK_FAILED: FindingKind = {
  code: "touchlink-failed",
  title: "A touchlink did not end in a working network",
  severity: { error: "the frames prove it", warning: "the sniffer may have missed the step" },
  cause: "The target refused, or the two ends disagree on the key or the network's parameters.",
  isOffNetwork: true,
  cure: "Reset the target and try again with the devices a few centimetres apart.",
};

export default defineRule("procedures", [TOUCHLINK_FAILED], (facts) =>
  faultsIn(facts, Touchlink, (touchlink) => faultOf(facts, touchlink)),
);

function faultOf({ devices }: Facts, touchlink: Touchlink): Fault | undefined {
  const { scanResponse, request, response } = touchlink.marks;
  const { outcome } = touchlink.result();
  if (outcome === "failed") {
    const evidence = response?.refused
      ? REFUSAL_HEARD
      : "An initiator that is on the network announces itself. One that only repeats commands is still asking to rejoin.";
    return { kind: TOUCHLINK_FAILED, severity: "error", evidence };
  }
  if (outcome !== "incomplete" || !scanResponse || !request || response) return undefined;
  if ((devices.withIeee(touchlink.targetIeee ?? "")?.securedFrame ?? 0) > request.frame) return undefined;
  const evidence = "The sniffer heard the target's scan response, and nothing from it afterwards.";
  return { kind: TOUCHLINK_FAILED, severity: "warning", evidence };
}
