import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import type { Finding } from "../../findings/finding.ts";
import { EntryStory } from "../../procedures/join.ts";
import { describeDuration } from "../../results/spread.ts";
import type { NetworkContext } from "../context.ts";
import { NetworkFinding } from "../finding-kinds.ts";

const TOO_MANY = 5;
const WITHIN = 3600;

export function* frequentRejoins({ capture, stories }: NetworkContext): Iterable<Finding> {
  const rejoins = new Map<Node, EntryStory[]>();
  for (const story of stories) {
    const node = nodeOf(story.subject);
    if (node === undefined || !(story instanceof EntryStory) || story.kind !== "rejoin" || !story.isOnNetwork) continue;
    if (!rejoins.has(node)) rejoins.set(node, []);
    rejoins.get(node)?.push(story);
  }
  const kind = NetworkFinding.frequentRejoins;
  for (const [device, all] of rejoins) {
    const start = all.findIndex(
      (story, index) => (all[index + TOO_MANY - 1]?.began ?? Number.NaN) - story.began <= WITHIN,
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
