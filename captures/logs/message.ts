// What a dialect makes of a line, and where it puts it.
import type { Delivery } from "../frame.ts";

export const COORDINATOR = 0x0000;
export const BROADCAST_TO_AWAKE = 0xfffd;
export const FIRST_BROADCAST = 0xfff8;

/** A device, by whatever a line calls it. */
export interface Peer {
  short?: number;
  /** In lower case, with colons. */
  ieee?: string;
  name?: string;
}

/** One APS message, as far as a line tells it. A number that the line lacks is NaN or left out. */
export interface LoggedMessage {
  incoming: boolean;
  /** The other end. */
  peer: Peer;
  /** Where it went, if not to the peer or the coordinator alone. */
  broadcast?: number;
  group?: number;
  sourceEndpoint?: number;
  destinationEndpoint?: number;
  cluster: number;
  profile?: number;
  /** Empty when the line does not give even the header. Undefined when it should, and cannot be read. */
  payload: ArrayLike<number> | undefined;
  /** The line gives the ZCL header and not the fields after it. */
  headerOnly?: boolean;
  /** The payload was put together from decoded text. */
  rebuilt?: boolean;
  /** The line has no ZCL or ZDP sequence number, so the one in the payload means nothing. */
  unnumbered?: boolean;
  /** This kind of line is written for some messages only, so the lack of one proves nothing. */
  selective?: boolean;
  /** What the radio will call it when it says whether it arrived. */
  tag?: number;
  lqi?: number;
  rssi?: number;
}

/** Each method that takes a message returns false when a part of that is missing or out of range. */
export interface Transcript {
  message(message: LoggedMessage): boolean;
  /** The bytes of the latest message in this direction, which a line of its own gives. */
  content(incoming: boolean, bytes: ArrayLike<number> | undefined): boolean;
  /** The radio's word on one attempt: by the message's tag, or else by as much of it as the line repeats. */
  confirm(delivery: Delivery, sent: number | LoggedMessage): boolean;
  /** The program's last word on a request. Several of its parts may each print that; `source` tells them apart. */
  conclude(delivery: Delivery, sent: LoggedMessage, source: string, reply?: LoggedMessage): boolean;
  /** A NWK command that the coordinator received, from its id on. */
  networkCommand(from: Peer, bytes: number[]): boolean;
  /** These are all one device. */
  device(peer: Peer): boolean;
}

/** One kind of line. Each layer of a program logs in its own way, so one message may come in several. */
export interface LineKind {
  /** Text that only this kind of line has, from the start of a word. It must have no capturing group. */
  marker: RegExp;
  /** It may quote other kinds of line, which are then not read. */
  quotes?: boolean;
  /** Takes the line from the marker on, and what stood before. False when it cannot be read. */
  read(text: string, log: Transcript, prefix: string): boolean;
}

export interface LogDialect {
  name: string;
  kinds: LineKind[];
  /** For saying why a log has no messages. */
  signs?: {
    /** Text by which any line of this program is known. */
    program: RegExp;
    /** Text that shows it to be logging at the level that messages need. */
    debug?: RegExp;
    /** Text that says it did not start. */
    failedStart?: RegExp;
    /** How to get a log that holds messages. */
    advice: string;
  };
}
