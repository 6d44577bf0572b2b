// What the rules about failures that a gateway's log states share.

import { type Delivery, isFailure } from "../../captures/frame.ts";
import { Trait } from "../messages/messages.ts";
import type { Facts } from "./rule.ts";

export type Failure = Exclude<Delivery, "unstated" | "delivered">;

interface Meaning {
  /** What the status says, to follow "The log says that". */
  says: string;
  advice: string;
  /** It is about the coordinator or the channel, and says nothing of the receiver. */
  isCoordinators?: true;
}

const POWER_AND_REACH = "Check that it has power, and a working router within reach.";

export const MEANINGS: Record<Failure, Meaning> = {
  "no-route": {
    says: "there was no route to it: the coordinator asked the mesh for one, and neither the device nor a parent answered",
    advice: `${POWER_AND_REACH} If it has both, it has left the network or changed its address: pair it again.`,
  },
  "no-mac-ack": {
    says: "the first hop, which is the device or a router on the way, did not acknowledge any of the radio's tries",
    advice: "Check the power of the device and of the routers beside the coordinator, and look for interference there.",
  },
  "no-aps-ack": {
    says: "it was sent, and no acknowledgement came back from the device after all retries",
    advice: `${POWER_AND_REACH} A battery device must be awake.`,
  },
  expired: {
    says: "it was held for a sleeping device, which did not poll for it in time",
    advice: "Wake the device just before sending. If it does not poll even then, check its battery, or pair it again.",
  },
  "no-reply": {
    says: "it was sent, and no reply came before the gateway's timeout",
    advice: `A log cannot show whether the request or the reply was lost. ${POWER_AND_REACH} A battery device must be awake.`,
  },
  "unknown-address": {
    says: "the coordinator does not know the device's present address",
    advice: "Have the device announce itself by switching it off and on, or pair it again.",
  },
  failed: {
    says: "it did not go through, with no reason that zigscope knows",
    advice: "The log's own lines at that time may say more.",
  },
  "channel-busy": {
    says: "the coordinator's radio found the channel busy at every try, and never sent it",
    advice:
      "Put the coordinator on an extension cable, away from USB 3 ports, disks and Wi-Fi, or move to a quieter channel.",
    isCoordinators: true,
  },
  "coordinator-busy": {
    says: "the coordinator had no buffer or table entry free, and never sent it",
    advice:
      "Send less at once, and fewer group messages, which are broadcasts. If it lasts, restart the coordinator and update its firmware.",
    isCoordinators: true,
  },
  "coordinator-down": {
    says: "the coordinator did not answer its host, or had no network running",
    advice: "Check its USB or network connection, its power, and that no other program has its port; then restart it.",
    isCoordinators: true,
  },
};

export const failureOf = ({ messages }: Facts, id: number): Failure => messages.delivery(id) as Failure;

/** The messages that a log says failed, in order. Of a request that was tried again, only the last try counts. */
export function statedFailures({ messages, exchanges }: Facts): number[] {
  const triedAgain = new Set<number>();
  const failed: number[] = [];
  for (let id = messages.count; id > 0; id--) {
    if (!messages.is(id, Trait.logged)) continue;
    if (messages.is(id, Trait.exactRepeat)) triedAgain.add(messages.repeatOf[id]);
    if (isFailure(messages.delivery(id)) && !triedAgain.has(id) && !exchanges.answer[id]) failed.push(id);
  }
  return failed.reverse();
}
