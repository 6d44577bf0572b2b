import { describeDuration } from "../../../dissectors/notation.ts";
import { KeySwitch } from "../../procedures/key-changes.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const OLD_KEY: FindingKind = {
  code: "old-key-in-use",
  title: "A device missed a key switch",
  severity: "warning",
  cause: "It slept through the broadcast of the new network key.",
  cure: "It should rejoin by itself; if it does not, pair it again.",
};

export default defineRule("network", [OLD_KEY], function* ({ procedures }) {
  const switches = procedures.all.filter((procedure) => procedure instanceof KeySwitch);
  for (const change of new Map(switches.map((each) => [each.pan, each])).values()) {
    for (const device of change.stragglers) {
      const late = describeDuration(device.securedAt - (change.marks.use?.at ?? 0));
      yield {
        kind: OLD_KEY,
        severity: "warning",
        frame: device.securedFrame,
        device: device.node,
        suspects: [
          { codes: ["device-left-behind"], devices: [device.node], from: device.securedFrame, to: device.securedFrame },
        ],
        explain: (label) => ({
          what: `${label(device.node)} still used network key ${change.oldSequence} ${late} after the switch to key ${change.sequence}.`,
          evidence: "The last frame heard from it names the old key.",
          related: [change.firstFrame],
        }),
      };
    }
  }
});
