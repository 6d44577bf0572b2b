import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import { Join } from "../../procedures/join.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const REJOINS_OFTEN: FindingKind = {
  code: "rejoins-often",
  title: "A device keeps rejoining",
  severity: "warning",
  cause: "It keeps losing its parent: the link is weak, or the parent forgets children that poll seldom.",
  cure: "Put a router near it, or pair it through another router.",
};

const TOO_MANY_REJOINS = 5;
const WITHIN_S = 3600;

export default defineRule("network", [REJOINS_OFTEN], function* ({ capture, procedures }) {
  const rejoins = new Map<Node, Join[]>();
  for (const join of procedures.all) {
    const node = nodeOf(join.subject);
    if (node === undefined || !(join instanceof Join) || join.kind !== "rejoin" || !join.isOnNetwork) continue;
    if (!rejoins.get(node)?.push(join)) rejoins.set(node, [join]);
  }
  for (const [device, all] of rejoins) {
    const start = all.findIndex((join, index) => all[index + TOO_MANY_REJOINS - 1]?.began - join.began <= WITHIN_S);
    if (start < 0) continue;
    const run = all.slice(start, start + TOO_MANY_REJOINS);
    const total = all.length > run.length ? `, and ${all.length} times in all` : "";
    yield {
      kind: REJOINS_OFTEN,
      severity: "warning",
      frame: run[0].firstFrame,
      device,
      explain: () => ({
        what: `${capture.labelOf(device)} rejoined ${run.length} times in ${describeDuration(run[run.length - 1].began - run[0].began)}${total}.`,
        evidence: "Each rejoin was heard to succeed.",
        related: run.slice(1).map(({ firstFrame }) => firstFrame),
      }),
    };
  }
});
