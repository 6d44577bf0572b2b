import { type Delivery, deliveryIn } from "../../captures/frame.ts";
import { Table } from "../store/table.ts";

/** What is known of a message, as bits. */
export const Trait = {
  zcl: 1 << 0,
  zdp: 1 << 1,
  /** To a group or a broadcast address. */
  multicast: 1 << 2,
  /** From a coordinator's log, so that no ack, poll or retry can have been heard. */
  logged: 1 << 3,
  wantsApsAck: 1 << 4,
  apsAcked: 1 << 5,
  lastHopHeard: 1 << 6,
  lastHopAcked: 1 << 7,
  clusterSpecific: 1 << 8,
  toClient: 1 << 9,
  noDefaultResponse: 1 << 10,
  allEndpoints: 1 << 11,
  /** A reply was sent, though not heard whole: its sender acknowledged one, or some fragments of one were heard. */
  replyProven: 1 << 12,
  /** It repeats an earlier message under the same ZCL sequence number. */
  exactRepeat: 1 << 13,
} as const;

/** One row for each APS data message, however many frames carried it. */
export class Messages extends Table {
  firstFrame = new Uint32Array(0);
  /** The last frame that carried it, and the last of all its frames, which may be an APS ack. */
  lastCopy = new Uint32Array(0);
  lastFrame = new Uint32Array(0);
  /** The first frame in which all of it can be read; 0 while fragments or a key are lacking. */
  content = new Uint32Array(0);
  /** How many times the hop of `lastCopy` was tried. */
  tries = new Uint8Array(0);
  /** Node ids. A multicast has its group or broadcast address as `destination`. */
  source = new Uint32Array(0);
  destination = new Uint32Array(0);
  sourceEndpoint = new Uint8Array(0);
  destinationEndpoint = new Uint8Array(0);
  cluster = new Uint16Array(0);
  /** The ZCL command's id. */
  command = new Uint8Array(0);
  traits = new Uint16Array(0);
  /** What a gateway's log says about it: see `LogNote`. */
  logNotes = new Uint8Array(0);
  /** The hash of its payload. */
  payload = new Int32Array(0);
  /** How many messages its source had sent before, modulo 65536. */
  serial = new Uint16Array(0);
  /** The message before it with the same ends and cluster. */
  sameRoute = new Uint32Array(0);
  /** The earlier message that says the same, when the application repeats itself. */
  repeatOf = new Uint32Array(0);

  delivery(message: number): Delivery {
    return deliveryIn(this.logNotes[message]);
  }

  /** Whether it has any of these traits. */
  is(message: number, traits: number): boolean {
    return (this.traits[message] & traits) !== 0;
  }
}
