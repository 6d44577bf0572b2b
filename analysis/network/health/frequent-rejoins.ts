import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import type { Finding } from "../../findings/finding.ts";
import { Join } from "../../procedures/join.ts";
import type { NetworkContext } from "../context.ts";
import { NetworkFinding } from "../finding-kinds.ts";

const TOO_MANY = 5;
const WITHIN = 3600;

export function* frequentRejoins({ capture, recognised }: NetworkContext): Iterable<Finding> {
  const rejoins = new Map<Node, Join[]>();
  for (const procedure of recognised) {
    const node = nodeOf(procedure.subject);
    if (node === undefined || !(procedure instanceof Join) || procedure.kind !== "rejoin" || !procedure.isOnNetwork)
      continue;
    if (!rejoins.has(node)) rejoins.set(node, []);
    rejoins.get(node)?.push(procedure);
  }
  const kind = NetworkFinding.frequentRejoins;
  for (const [device, all] of rejoins) {
    const start = all.findIndex(
      (procedure, index) => (all[index + TOO_MANY - 1]?.began ?? Number.NaN) - procedure.began <= WITHIN,
    );
    if (start < 0) continue;
    const run = all.slice(start, start + TOO_MANY);
    const total = all.length > TOO_MANY ? `, and ${all.length} times in all` : "";
    yield {
      kind,
      severity: "warning",
      frame: run[0].firstFrame,
      related: run.slice(1).map(({ firstFrame }) => firstFrame),
      device,
      message: `${capture.labelOf(device)} rejoined ${TOO_MANY} times in ${describeDuration(run[TOO_MANY - 1].began - run[0].began)}${total}. ${kind.cause} ${kind.cure}`,
      evidence: "Each rejoin was heard to succeed.",
      group: "",
    };
  }
}
