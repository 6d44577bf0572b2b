import { firstWhere } from "../../../dissectors/binary-search.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { describeDuration } from "../../../dissectors/notation.ts";
import type { Device } from "../../devices/device.ts";
import { nodeOf } from "../../devices/device-ref.ts";
import type { Restart, Timeline } from "../../devices/timeline.ts";
import { Join } from "../../procedures/join.ts";
import { addToGroup } from "../../store/group-by.ts";
import type { Facts, FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const REJOINS_OFTEN: FindingKind = {
  code: "rejoins-often",
  title: "A device keeps rejoining",
  severity: "warning",
  cause:
    "It rejoined five times within an hour, not counting the rejoins that follow its own restart, an outage of its parent or a change of the network. The link to its parent is weak, or the parent forgets children that poll seldom.",
  cure: "Put a router near it, or pair it through another router.",
  headline: (who) => `${who} keeps rejoining`,
};

const TOO_MANY_REJOINS = 5;
const WITHIN_S = 3600;
/** A child that has lost its parent finds it again within this of the parent's return. */
const SEARCH_S = 120;
/** Its first secured frame after a restart is its rejoin request, or follows it within this. */
const BOOT_S = 15;
/** Its link counts as weak when this share of at least so many frames were retries. */
const WEAK_RETRY_SHARE = 0.35;
const TELLING_FRAMES = 20;
const NOT_WEAK = "Its frames get through, so the link is not weak. ";
const UNKNOWN_REASON =
  "The capture does not show why it rejoins. Its own log would, or its parent's timeout for children.";

export default defineRule("network", [REJOINS_OFTEN], function* (facts) {
  const { procedures, devices } = facts;
  const rejoins = new Map<Node, Join[]>();
  for (const join of procedures.all) {
    const node = nodeOf(join.subject);
    if (node === undefined || !(join instanceof Join) || join.kind !== "rejoin" || !join.isOnNetwork) continue;
    if (hasKnownReason(facts, devices.of(node), join)) continue;
    addToGroup(rejoins, node, join);
  }
  for (const [device, all] of rejoins) {
    const start = all.findIndex((join, index) => all[index + TOO_MANY_REJOINS - 1]?.began - join.began <= WITHIN_S);
    if (start < 0) continue;
    const run = all.slice(start, start + TOO_MANY_REJOINS);
    const total = all.length > run.length ? `, and ${all.length} times in all` : "";
    const { retries, unicasts } = devices.of(device);
    const isWeak = unicasts >= TELLING_FRAMES && retries >= WEAK_RETRY_SHARE * unicasts;
    yield {
      kind: REJOINS_OFTEN,
      severity: "warning",
      frame: run[0].firstFrame,
      device,
      suspects: [
        {
          codes: ["restart-loop", "link-poor"],
          devices: [device],
          from: run[0].firstFrame,
          to: run[run.length - 1].firstFrame,
        },
      ],
      explain: (label) => ({
        what: `${label(device)} rejoined ${run.length} times in ${describeDuration(run[run.length - 1].began - run[0].began)}${total}.`,
        advice: isWeak
          ? `The link is weak. ${REJOINS_OFTEN.cure}`
          : `${unicasts >= TELLING_FRAMES ? NOT_WEAK : ""}${UNKNOWN_REASON}`,
        evidence: `Each rejoin was heard to succeed. ${Math.round((100 * retries) / Math.max(1, unicasts))} % of its frames were retries.`,
        related: run.slice(1).map(({ firstFrame }) => firstFrame),
      }),
    };
  }
});

/** It had restarted, had been left behind, or its parent had been away: each of those has a finding of its own. */
function hasKnownReason({ devices }: Facts, { timeline }: Device, { began, firstFrame }: Join): boolean {
  const boot = restartSince(timeline, began - BOOT_S);
  if ((boot !== undefined && boot.at <= began + BOOT_S) || timeline.strandingAt(firstFrame - 1)) return true;
  const parent = timeline.parentAt(firstFrame - 1);
  const parentsBoot = parent && restartSince(devices.of(parent).timeline, began - SEARCH_S);
  return parentsBoot !== undefined && parentsBoot.before <= firstFrame;
}

const restartSince = ({ restarts }: Timeline, at: number): Restart | undefined =>
  restarts[firstWhere(0, restarts.length, (index) => restarts[index].at >= at)];
