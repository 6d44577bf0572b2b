import { numberAfter } from "../fields.ts";
import type { LoggedMessage } from "../message.ts";
import { BROADCAST_TO_AWAKE } from "../message.ts";

/** The addressing of Z-Stack's AF_INCOMING_MSG, which Zigbee2MQTT and Tasmota print under the same names. */
export const zStackIncoming = (text: string): Omit<LoggedMessage, "payload"> => ({
  incoming: true,
  peer: { short: numberAfter(text, "srcaddr") },
  group: numberAfter(text, "groupid") || undefined,
  broadcast: numberAfter(text, "wasbroadcast") ? BROADCAST_TO_AWAKE : undefined,
  sourceEndpoint: numberAfter(text, "srcendpoint"),
  destinationEndpoint: numberAfter(text, "dstendpoint"),
  cluster: numberAfter(text, "clusterid"),
});
