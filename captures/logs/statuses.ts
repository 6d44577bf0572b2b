// What radios and their libraries say became of a message, in the few kinds that matter.
import type { Delivery } from "../frame.ts";

/** The values of 802.15.4 and of the Zigbee specification, which deCONZ and NXP pass on, and Z-Stack's own beside them. */
const BY_NUMBER: Record<number, Delivery> = {
  0: "delivered",
  16: "coordinator-busy",
  17: "coordinator-busy",
  26: "coordinator-busy",
  167: "no-aps-ack",
  169: "unknown-address",
  183: "no-aps-ack",
  199: "coordinator-busy",
  200: "unknown-address",
  204: "no-mac-ack",
  205: "no-route",
  208: "no-route",
  209: "no-route",
  210: "coordinator-busy",
  211: "coordinator-busy",
  // NXP's stack holds the frame while it looks for a route, and speaks again.
  212: "unstated",
  225: "channel-busy",
  233: "no-mac-ack",
  240: "expired",
  241: "coordinator-busy",
};

export const deliveryOfStatus = (status: number): Delivery => BY_NUMBER[status] ?? "failed";

/** The first that fits. A timeout comes late, as it is often wrapped round a better reason. */
const BY_WORDS: [RegExp, Delivery][] = [
  [/no.(?:network.)?route|ROUTE_(?:DISCOVERY_FAILED|ERROR|FAILURE)/i, "no-route"],
  [/(?:MAC|NWK).no.ack/i, "no-mac-ack"],
  [/APS.no.ack|\bNO_ACK|delivery.failed|Message send failure/i, "no-aps-ack"],
  [/transaction.expired|INDIRECT_TIMEOUT/i, "expired"],
  [/channel.access.failure|CCA_FAIL/i, "channel-busy"],
  [/UNKNOWN_DEVICE|NO_SHORT_ADDR/, "unknown-address"],
  [
    /BUSY|BUFFER_FULL|NO_BUFFERS|MEM_ERROR|no.resources|TABLE_FULL|QUEUE_FULL|MESSAGE_LIMIT|ALLOCATION_FAILED|OVERFLOW/i,
    "coordinator-busy",
  ],
  [
    /SRSP - |NETWORK_DOWN|NOT_JOINED|not (?:been )?initiali[sz]ed|not running|Adapter disconnected|EZSP.{0,20}not connected/i,
    "coordinator-down",
  ],
  [/Data request failed|dataConfirm/, "failed"],
  [/Timeout|timed out|Rsp after \d+ms|no (?:ZCL )?response|did not respond/i, "no-reply"],
  [/^(?:OK|SUCCESS)$/, "delivered"],
];

export const deliveryOfWords = (reason: string): Delivery =>
  BY_WORDS.find(([words]) => words.test(reason))?.[1] ?? "failed";

/** The codes of NWK Network Status, in order, under the names that Silicon Labs' stacks give them. */
const ROUTE_ERRORS = `NO_ROUTE_AVAILABLE TREE_LINK_FAILURE NON_TREE_LINK_FAILURE LOW_BATTERY_LEVEL NO_ROUTING_CAPACITY
  NO_INDIRECT_CAPACITY INDIRECT_TRANSACTION_EXPIRY TARGET_DEVICE_UNAVAILABLE TARGET_ADDRESS_UNALLOCATED
  PARENT_LINK_FAILURE VALIDATE_ROUTE SOURCE_ROUTE_FAILURE MANY_TO_ONE_ROUTE_FAILURE ADDRESS_CONFLICT VERIFY_ADDRESSES
  PAN_IDENTIFIER_UPDATE NETWORK_ADDRESS_UPDATE BAD_FRAME_COUNTER BAD_KEY_SEQUENCE_NUMBER UNKNOWN_COMMAND`.split(/\s+/);
const OTHER_NAMES: Record<string, string> = {
  MAC_INDIRECT_TIMEOUT: "INDIRECT_TRANSACTION_EXPIRY",
  DELIVERY_FAILED: "TARGET_DEVICE_UNAVAILABLE",
};
const NETWORK_STATUS = 0x03;

/** A NWK Network Status command about `target`. Undefined for a name that is not known. */
export function routeError(name: string, target: number): number[] | undefined {
  const bare = name.replace(/^(?:ZIGBEE_)?(?:ROUTE_ERROR_|NETWORK_STATUS_)?/, "");
  const code = ROUTE_ERRORS.indexOf(OTHER_NAMES[bare] ?? bare);
  return code >= 0 && target >= 0 && target <= 0xffff ? [NETWORK_STATUS, code, target & 0xff, target >> 8] : undefined;
}

/** NWK Leave, as a device announces it. */
export const leaveCommand = (rejoin: boolean): number[] => [0x04, rejoin ? 0x20 : 0x00];
