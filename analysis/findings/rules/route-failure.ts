import { COORDINATOR, NwkStatus } from "../../../dissectors/ids.ts";
import { suspectPoorLink } from "../lost-messages.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { runsOf } from "../runs.ts";
import { gatherReports, reportsOccurrence } from "../status-reports.ts";
import { outOfReach } from "../suspects.ts";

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

const ADVICE =
  "The report does not say which hop failed, or why. The MAC retries just before it, in a capture beside the reporter, would.";

const ADVICE_ON_LOG =
  "The log does not say which router could not pass a frame on. Check the power and reach of those between the coordinator and this device.";

export default defineRule("network", [ROUTE_FAILURE], function* (facts) {
  for (const gathered of gatherReports(facts, STATUSES)) {
    // Nobody can reach a device that has left.
    const bursts = runsOf(
      gathered.filter(({ isAboutLeaver }) => !isAboutLeaver),
      (earlier, later) => later.at - earlier.at <= BURST_S,
    );
    for (const reports of bursts) {
      const [{ reporter, about, frame, status }] = reports;
      // A many-to-one route leads to the hub, whoever the report names.
      const hub =
        status === NwkStatus.manyToOneRouteFailure
          ? facts.capture.knowledge.nodes.at(reporter.pan, COORDINATOR, frame)
          : undefined;
      const isLogged = facts.capture.frame(frame).kind === "logged";
      const parent = about && facts.devices.of(about).timeline.parentAt(frame);
      // The report does not name the next hop, which is one of the routers that its sender passes frames to.
      const peers = [...facts.devices.of(reporter).hops.keys()].flatMap(({ hasRouted, node }) =>
        hasRouted ? node : [],
      );
      yield {
        ...reportsOccurrence(facts, ROUTE_FAILURE, reports, isLogged ? ADVICE_ON_LOG : ADVICE),
        severity: bursts.length < BURSTS_FOR_WARNING ? "note" : "warning",
        device: isLogged ? about : reporter,
        suspects: [
          ...outOfReach([hub, about, parent, reporter], frame, frame),
          ...[about ?? [], peers].flat().map((peer) => suspectPoorLink(facts, reporter, peer, frame, frame)),
          ...outOfReach(peers, frame, frame),
        ],
      };
    }
  }
});
