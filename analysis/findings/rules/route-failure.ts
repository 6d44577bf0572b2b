import { NwkStatus } from "../../../dissectors/ids.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { gatherReports, reportsOccurrence } from "../status-reports.ts";

const ROUTE_FAILURE: FindingKind = {
  code: "route-failure",
  title: "A router could not pass frames on",
  severity: { warning: "it keeps happening", note: "the mesh may have mended it" },
  cause: "The next hop is switched off, out of reach or drowned out by interference.",
  cure: "Check that the routers on the way have power, and add one where the link is weak.",
};

const STATUSES = [
  NwkStatus.noRoute,
  NwkStatus.treeLinkFailure,
  NwkStatus.nonTreeLinkFailure,
  NwkStatus.noRoutingCapacity,
  NwkStatus.parentLinkFailure,
  NwkStatus.sourceRouteFailure,
  NwkStatus.manyToOneRouteFailure,
];
/** One broken link makes a router complain of every frame in its queue. */
const BURST_S = 10;
/** A mesh loses a route now and then, and mends it. */
const BURSTS_FOR_WARNING = 5;

export default defineRule("network", [ROUTE_FAILURE], function* (facts) {
  for (const gathered of gatherReports(facts, STATUSES)) {
    // Nobody can reach a device that has left.
    const reports = gathered.filter(({ isAboutLeaver }) => !isAboutLeaver);
    if (reports.length === 0) continue;
    const bursts = reports.filter(({ at }, index) => !(at - reports[index - 1]?.at <= BURST_S)).length;
    yield {
      ...reportsOccurrence(facts, ROUTE_FAILURE, reports),
      severity: bursts < BURSTS_FOR_WARNING ? "note" : "warning",
      device: reports[0].reporter,
    };
  }
});
