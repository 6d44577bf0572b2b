import { OpenPeriod } from "../../procedures/steering.ts";
import { faultsIn } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const JOINING_LEFT_OPEN: FindingKind = {
  code: "joining-left-open",
  title: "Joining was permitted with no time limit",
  severity: "note",
  cause: "Older stacks take 255 to mean for ever, and then any device in reach can join and be given the network key.",
  cure: "Close the network once pairing is done.",
};

export default defineRule("procedures", [JOINING_LEFT_OPEN], (facts) =>
  faultsIn(facts, OpenPeriod, ({ hasNoLimit, marks }) => {
    const evidence =
      "The request was heard, and none that closes the network. Zigbee 3.0 stacks close it after 254 s all the same.";
    return hasNoLimit && !marks.close ? { kind: JOINING_LEFT_OPEN, severity: "note", evidence } : undefined;
  }),
);
