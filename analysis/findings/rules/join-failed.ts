// Joins and rejoins that did not get a device onto the network, or did not keep it there.

import { AssociationStatus } from "../../../dissectors/ids.ts";
import { numberOf } from "../../../dissectors/layout/item.ts";
import { keyOf, nodeOf } from "../../devices/device-ref.ts";
import type { JoinStep } from "../../procedures/join.ts";
import { Join } from "../../procedures/join.ts";
import { movedAwayAt } from "../absences.ts";
import type { Fault } from "../procedure-faults.ts";
import { faultsIn, REFUSAL_HEARD } from "../procedure-faults.ts";
import type { Facts, FindingKind, Suspect } from "../rule.ts";
import { defineRule } from "../rule.ts";
import { outOfReach } from "../suspects.ts";

const BY_PROOF = {
  error: "the frames prove it",
  warning: "the sniffer may have missed the step",
  note: "a later try succeeded",
};

const JOIN_FAILED: FindingKind = {
  code: "join-failed",
  title: "A join stopped before its end",
  severity: BY_PROOF,
  cause: "A step of the join was refused, lost or never answered.",
  cure: "Open the network, reset the device, and pair it again close to the coordinator.",
};

const JOIN_SHORT_LIVED: FindingKind = {
  code: "join-short-lived",
  title: "A device left right after joining",
  severity: {
    warning: "it was evicted, or did not come back to stay",
    note: "it left by itself, and stayed next time",
  },
  cause: "The hub or the device gave up on the pairing, often because the interview or the key update was too slow.",
  cure: "Pair it again close to the coordinator, and keep a battery device awake by pressing its button.",
};

const INTERVIEW_UNANSWERED: FindingKind = {
  code: "interview-unanswered",
  title: "A new device did not answer its interview",
  severity: "warning",
  cause: "Battery devices often fall asleep before the hub has finished asking.",
  cure: "Interview it again, and press its button every few seconds meanwhile.",
};

const REJOIN_FAILED: FindingKind = {
  code: "rejoin-failed",
  title: "A device could not rejoin",
  severity: BY_PROOF,
  cause: "Its parent is gone or out of reach, or the trust centre does not let it back in.",
  cure: "Put a router near it; if it stays away, pair it again.",
};

const LINK_KEY_FAILED: FindingKind = {
  code: "link-key-update-failed",
  title: "A link key was not updated",
  severity: {
    error: "the key was rejected or the device left",
    warning: "the device stayed",
    note: "a later try succeeded",
  },
  cause: "The trust centre did not answer, or the two ends hold different keys.",
  cure: "Check that the coordinator's firmware supports Zigbee 3.0 key updates and that its key table has room.",
};

/** A request that is sent this often was not answered, whatever the sniffer heard. */
const TELLING_TRIES = 2;
/** A hub that evicts a device for a refusal does so within this. */
const EVICTION_S = 5;

const ADVICE: Partial<Record<JoinStep, string>> = {
  associationResponse:
    "The capture does not show why: the parent may not have heard the request, or not be open to joining. Pair it closer to a router or the coordinator.",
  rejoinResponse:
    "The capture does not show why: the parent may not have heard it, or may hold another network key. Put a router near it, or pair it again.",
  updateDevice:
    "The parent was not heard to report it to the trust centre. Pair it through another router, or next to the coordinator.",
  tunnel:
    "The hub's log would show why it sent no key: it may be closed to joining, want an install code, or have no route to the parent. Open the network on the coordinator too, or pair it next to the coordinator.",
  networkKey:
    "The capture does not show whether the trust centre withheld the key or the device did not fetch it; the hub's log would. Pair it next to the coordinator, and keep it awake.",
  announce:
    "It did not use the key, and only its own log would show why. The key may have come too late, or under another link key than it expected; some devices try theirs one by one. If it stays out, check its install code, or reset it.",
};

const LINK_KEY_ADVICE = `Zigbee 3.0 devices leave when the link key update fails. ${LINK_KEY_FAILED.cure}`;

const KINDS = [JOIN_FAILED, JOIN_SHORT_LIVED, INTERVIEW_UNANSWERED, REJOIN_FAILED, LINK_KEY_FAILED];

export default defineRule("procedures", KINDS, (facts) =>
  faultsIn(facts, Join, (join) => {
    const fault = faultOf(facts, join);
    return fault?.kind === REJOIN_FAILED ? { ...fault, suspects: suspectsOfRejoin(facts, join) } : fault;
  }),
);

/** A child calls in vain while its parent is away, or while it is itself on a setting that the network has left. */
function suspectsOfRejoin({ devices }: Facts, { subject, firstFrame, lastFrame, marks }: Join): Suspect[] {
  const node = nodeOf(subject);
  if (node === undefined || marks.rejoinResponse) return [];
  const parent = devices.of(node).timeline.parentAt(firstFrame);
  return [
    ...(marks.rejoinRequest ? [] : outOfReach([parent], firstFrame, lastFrame)),
    { codes: ["device-left-behind"], devices: [node], from: firstFrame, to: lastFrame },
  ];
}

function faultOf(facts: Facts, join: Join): Fault | undefined {
  const { outcome, ending, step = "announce" } = join.result();
  const { marks } = join;
  const wasRepeated = (request: JoinStep): boolean =>
    outcome === "incomplete" && (marks[request]?.tries ?? 0) >= TELLING_TRIES;
  // It was on the network by then, so it can have gone.
  const suspects = outOfReach([nodeOf(join.subject)], join.lastFrame, join.lastFrame);
  const keyKind = join.kind === "join" ? JOIN_FAILED : LINK_KEY_FAILED;
  switch (ending) {
    case "refused":
      return failure(join, true, REFUSAL_HEARD, adviceOnRefusal(numberOf(join.fields(step), "status")));
    case "told-to-leave": {
      const advice =
        "The trust centre turned it away. Open the network on the coordinator, and check whether it needs an install code.";
      return failure(join, true, "The order to leave was heard.", advice);
    }
    case "started-over":
      return failure(
        join,
        true,
        `It started over in frame ${join.next?.firstFrame}, so this attempt did fail.`,
        ADVICE[step],
      );
    case "stopped": {
      const evidence =
        "The sniffer heard the device before, and no secured frame from it afterwards, but it may have missed the step.";
      const isTelling = isInReach(join) && !wasHeardAfter(facts, join) && !hasNetworkMoved(facts, join);
      return isTelling ? failure(join, false, evidence, ADVICE[step]) : undefined;
    }
    case "link-key-rejected":
      return { kind: keyKind, severity: "error", evidence: REFUSAL_HEARD, advice: LINK_KEY_ADVICE };
    case "left-without-link-key": {
      const evidence = marks.left
        ? `It left unasked in frame ${marks.left.frame}.`
        : `It started over in frame ${join.next?.firstFrame}.`;
      return { ...failure(join, true, evidence, LINK_KEY_ADVICE), kind: keyKind };
    }
    case "link-key-stopped": {
      const evidence = "It asked again, so it got no key either. It was not heard to leave.";
      return step === "linkKey" && wasRepeated("keyRequest")
        ? { kind: LINK_KEY_FAILED, severity: "warning", evidence, suspects }
        : undefined;
    }
    case "short-stay": {
      const { evidence } = failure(join, true, `Its leaving was heard in frame ${marks.left?.frame}.`);
      const order = marks.leaveRequest?.frame;
      if (order && facts.folding.copyOf(order) === "aps-retry") {
        const first = facts.messages.firstFrame[facts.folding.messageOf(order)];
        const advice = `The hub was still retrying its order of frame ${first}, which was meant for the earlier stay.`;
        const earlier = { codes: [JOIN_SHORT_LIVED.code], devices: [nodeOf(join.subject)], isEarlier: true };
        const suspects = [{ ...earlier, from: first, to: join.firstFrame }];
        return { kind: JOIN_SHORT_LIVED, severity: "warning", evidence, advice, suspects };
      }
      const advice = order
        ? "The trust centre evicted it, and the capture does not show why. The hub's log would."
        : "The capture does not show why it left. Its own log would.";
      const refusals = ["zone-enrolment-failed", "default-response-error", "command-failed", "bind-failed"];
      const eviction = order
        ? [{ codes: refusals, devices: [nodeOf(join.subject)], from: order, to: order, slackS: EVICTION_S }]
        : [];
      // Some devices leave by themselves while they look for a service, and stay on their next try.
      const hasStayedNextTime = !order && join.next?.isOnNetwork === true && !join.next.marks.left;
      const severity = hasStayedNextTime ? "note" : "warning";
      return { kind: JOIN_SHORT_LIVED, severity, evidence, advice, suspects: eviction };
    }
    case "interview-stopped": {
      const evidence = "The hub asked again, so it got no answer either.";
      return wasRepeated(step) ? { kind: INTERVIEW_UNANSWERED, severity: "warning", evidence, suspects } : undefined;
    }
    default:
      return undefined;
  }
}

function failure(join: Join, isProven: boolean, evidence: string, advice?: string): Fault {
  const kind = join.kind === "rejoin" ? REJOIN_FAILED : JOIN_FAILED;
  if (join.recoveredAt === undefined) return { kind, severity: isProven ? "error" : "warning", evidence, advice };
  const recovery = `A later attempt got it onto the network, in frame ${join.recoveredAt}.`;
  return { kind, severity: "note", evidence: `${evidence} ${recovery}`, advice };
}

const adviceOnRefusal = (status: number | undefined): string =>
  status === AssociationStatus.panAtCapacity
    ? "The parent has no room for another child. Add a router, or pair it through another."
    : "The parent does not let it in. Open the network, and check any list of allowed devices.";

/** Orphans call on every channel, so one that this network never knew is a neighbour's. */
const isInReach = ({ marks, subject }: Join): boolean =>
  Boolean(marks.associationRequest || marks.rejoinRequest || (marks.orphan && typeof subject !== "string"));

/** The rest of it may have happened on the channel that its network has moved to. */
function hasNetworkMoved({ devices }: Facts, { subject, firstFrame }: Join): boolean {
  const node = nodeOf(subject);
  return node !== undefined && movedAwayAt(devices.of(node)) < firstFrame;
}

/** Its frames go on, perhaps under a key that is not held, so the step that was not heard may well have happened. */
function wasHeardAfter({ devices }: Facts, { subject, lastFrame, recoveredAt, isOrphanScan }: Join): boolean {
  const ieee = subject === undefined ? undefined : keyOf(subject);
  const device = typeof ieee === "string" ? devices.withIeee(ieee) : ieee && devices.of(ieee);
  // A snapshot length may cut a frame before it shows that it is secured.
  if (device !== undefined && device.network.cutFrames > 0 && device.lastFrame > lastFrame) return true;
  // An orphan polls only once it has a parent again.
  const lastSign = device && Math.max(device.securedFrame, (isOrphanScan && device.polls.at(-1)) || 0);
  return recoveredAt === undefined && lastSign !== undefined && lastSign > lastFrame;
}
