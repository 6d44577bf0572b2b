// How far an unanswered request got, in words: what to try, and what shows it.
import { counted, describeDuration, hex16 } from "../../dissectors/notation.ts";
import { General } from "../../dissectors/zcl/general-commands.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { firstAbove, nextAfter } from "../store/table.ts";
import { Due } from "../transactions/exchanges.ts";
import { HOLD_TIME, type Reach, skipsAround } from "../transactions/reach.ts";

export interface Account {
  advice: string;
  evidence: string;
  frames?: number[];
}

export function accountOf(analysis: Analysis, id: number, reach: Reach): Account {
  const { capture, messages, activities } = analysis;
  const receiver = activities.withId(messages.destination[id]);
  const { mac } = capture.packet(messages.lastCopy[id]);
  const [from, to] = [hex16(mac.source & 0xffff), hex16(mac.destination & 0xffff)];
  switch (reach) {
    case "no-mac-ack":
      return accountOfFailedHop(analysis, id, from, to);
    case "asleep":
      return accountOfSleep(analysis, id, to);
    case "acknowledged":
      return accountOfArrival(analysis, id);
    case "lost-on-route":
      return {
        advice: `The relay ${to} seems to have dropped it: check that router, and its route to the device.`,
        evidence: `It was last heard going from ${from} to ${to}, and no further, though the sniffer does hear the receiver.`,
      };
    case "reply-held":
      return {
        advice:
          "The sender may have slept, or lost its parent, before it could fetch the reply. Its firmware should go on polling after it sends, or ask for no reply.",
        evidence: `The sender sleeps, and was not heard to keep polling its parent in the ${HOLD_TIME} s for which a frame is held.`,
      };
    case "probably-missed":
      return {
        advice: "The sniffer probably missed it; move the sniffer closer to be sure.",
        evidence: `The receiver's counters skip ${counted(skipsAround(analysis, receiver, id) ?? 0, "step")} about then, so it sent something that was not heard.`,
      };
    case "out-of-range":
      return {
        advice: "The device may be out of the sniffer's range.",
        evidence: "No ack, reply or frame from its radio was heard in this capture.",
      };
    default:
      return {
        advice: "The request or its reply was lost: check the link, and that the device has power.",
        evidence: messages.is(id, Trait.logged)
          ? "The log holds no reply, and a log shows no acks."
          : `It was last heard going from ${from} to ${to}. No ack from the receiver shows that it arrived, and no run of retries that it did not.`,
      };
  }
}

function accountOfFailedHop(
  { capture, messages, activities, folding }: Analysis,
  id: number,
  from: string,
  to: string,
): Account {
  const tries = folding.framesOf(id).filter((frame) => {
    const { mac } = capture.packet(frame);
    return hex16(mac.source & 0xffff) === from && folding.macAckOf(frame) === 0;
  });
  const evidence = `${from} sent it ${tries.length} times, and no MAC ack from ${to} was heard.`;
  const receiver = activities.withId(messages.destination[id]);
  const lastCopy = messages.lastCopy[id];
  const poll = receiver.polls[firstAbove(receiver.polls, lastCopy) - 1];
  const sincePoll = poll === undefined ? Number.NaN : capture.timeOf(lastCopy) - capture.timeOf(poll);
  if (messages.is(id, Trait.lastHopHeard) && sincePoll < 1) {
    return {
      advice: `The device had polled but no longer listened: its parent ${from} may be too slow to deliver, or the link is weak.`,
      evidence: `${evidence} The last try came ${describeDuration(sincePoll)} after the poll in frame ${poll}.`,
      frames: [poll],
    };
  }
  const who = messages.is(id, Trait.lastHopHeard) ? "the receiver" : `the relay ${to}`;
  return {
    advice: `It did not get through: ${who} is off or out of reach, or the channel is jammed. Check its power, or add a router between them.`,
    evidence,
  };
}

function accountOfSleep({ capture, messages, activities }: Analysis, id: number, parent: string): Account {
  const poll = nextAfter(activities.withId(messages.destination[id]).polls, messages.firstFrame[id]);
  const next =
    poll === undefined
      ? "no poll was heard after it"
      : `the next poll came ${describeDuration(capture.timeOf(poll) - capture.timeOf(messages.lastCopy[id]))} later, in frame ${poll}`;
  return {
    advice: "The device was asleep. Wake it first, send just after it has reported, or shorten its poll interval.",
    evidence: `It was last heard going to ${parent}. A parent holds a frame for about ${HOLD_TIME} s, and ${next}.`,
    frames: poll === undefined ? [] : [poll],
  };
}

function accountOfArrival(analysis: Analysis, id: number): Account {
  const { messages, exchanges, folding, activities, transactions } = analysis;
  const [apsAck] = folding.apsAcksOf(id);
  const isUnbroken = skipsAround(analysis, activities.withId(messages.destination[id]), id) === 0;
  const ack = apsAck === undefined ? "Its radio acknowledged it" : `Its APS layer acknowledged it in frame ${apsAck}`;
  const isReport = transactions.subject(id).general === General.reportAttributes;
  return {
    advice:
      exchanges.due[id] === Due.response
        ? `It arrived and was ignored: check that endpoint ${messages.destinationEndpoint[id]} has this cluster and handles the request.`
        : `It arrived, so ${isReport ? "the value was probably taken" : "it may have been carried out"}; the receiver's firmware should answer, or the sender set the disable bit.`,
    evidence: `${ack}. ${isUnbroken ? "Its counters show no frame that the sniffer missed just then." : "The sniffer may have missed the reply."}`,
  };
}
