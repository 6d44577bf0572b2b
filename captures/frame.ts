/**
 * One record of a capture. Readers and drivers fill one object again for every frame, so a receiver copies what it
 * keeps. This is the only type that the dissectors and the analysis share with `captures/`.
 */
export interface CapturedFrame {
  /**
   * `air`: an 802.15.4 frame.
   * `logged`: a message from a coordinator's log, wrapped in made-up, unsecured MAC, NWK and APS headers.
   * `other`: a record that holds no 802.15.4, kept so that frames are numbered as in Wireshark.
   */
  kind: "air" | "logged" | "other";
  /** Unix seconds. */
  time: number;
  buffer: Uint8Array;
  start: number;
  /** Where the MAC payload ends. Unless `trailer` is `none`, two more bytes follow in `buffer`. */
  end: number;
  trailer: "fcs" | "signal" | "placeholder" | "none";
  /** From the FCS itself, or from the sniffer's word on it. */
  fcs: "good" | "bad" | "unknown";
  /** The record's original length, wrappers included: Wireshark's `frame.len`. */
  wireLength: number;
  /** How much of that the file left out. */
  lostBytes: number;
  /** What it came in, as bits of `Wrapper`. A ZEP header still lies before `start` in `buffer`. */
  wrappers: number;
  /** The capture's snapshot length cut off more than its FCS. */
  cut?: boolean;
  /** -1 when unknown. */
  channel: number;
  /** In dBm; NaN when unknown. */
  rssi: number;
  /** -1 when unknown. */
  lqi: number;
  /** What a decrypted export kept of the headers that it removed. `dissectors/security/export-note.ts` has the layout. */
  exportNote?: Uint8Array;
  /** At least this many frames are known to have been lost just before this one. */
  droppedBefore?: number;
}

export const Wrapper = {
  tap: 0x001,
  ppi: 0x002,
  phy: 0x004,
  loopback: 0x008,
  ethernet: 0x010,
  linuxCooked: 0x020,
  vlan: 0x040,
  ipv4: 0x080,
  ipv6: 0x100,
  zep1: 0x200,
  /** Version 2 and later. */
  zep2: 0x400,
} as const;

export const zepHeaderBytes = (wrappers: number): number =>
  wrappers & Wrapper.zep2 ? 32 : wrappers & Wrapper.zep1 ? 16 : 0;

/** At 2.4 GHz, with its FCS: aMaxPhyPacketSize. */
export const LONGEST_FRAME_BYTES = 127;

/** The frame number under which a comment on the whole capture goes. */
export const WHOLE_CAPTURE = 0;

/**
 * Vary it with `Object.assign`. V8 gives each copy made by a spread a hidden class of its own, and code that has met
 * five of those stays slow.
 */
export function blankFrame(): CapturedFrame {
  return {
    kind: "air",
    time: Number.NaN,
    buffer: new Uint8Array(0),
    start: 0,
    end: 0,
    trailer: "none",
    fcs: "unknown",
    wireLength: 0,
    lostBytes: 0,
    wrappers: 0,
    cut: false,
    channel: -1,
    rssi: Number.NaN,
    lqi: -1,
    exportNote: undefined,
    droppedBefore: 0,
  };
}

/** Some logs give a message's ZCL header and leave out the rest. Such a frame says that it was longer than it is. */
export function lacksPayload(frame: CapturedFrame): boolean {
  return frame.kind === "logged" && frame.wireLength > frame.end - frame.start;
}

/** What a log says became of a message that the coordinator sent. Exported files hold these by position: add at the end. */
export const DELIVERIES = [
  "unstated",
  "delivered",
  "failed",
  "no-route",
  "no-mac-ack",
  "no-aps-ack",
  "expired",
  "channel-busy",
  "unknown-address",
  "coordinator-busy",
  "coordinator-down",
  "no-reply",
] as const;
export type Delivery = (typeof DELIVERIES)[number];

export const isFailure = (delivery: Delivery): boolean => delivery !== "unstated" && delivery !== "delivered";

/**
 * A logged frame's made-up NWK header has no use for a radius, so that byte holds what the log says about the message,
 * and an export keeps it. The low four bits are the delivery. Without `present`, the byte means nothing.
 */
export const LogNote = {
  present: 0x80,
  /** Its bytes were put together again from decoded text. */
  rebuilt: 0x40,
  /** Its ZCL or ZDP sequence number is made up. */
  unnumbered: 0x20,
  /** Had a reply come, this log would not have shown it. */
  replyUnlogged: 0x10,
} as const;
const LOG_NOTE_OFFSET = 15;

export function logNotesOf({ kind, buffer, start, end }: CapturedFrame): number {
  // A bare ZCL frame is "logged" too, but has no MAC header before it.
  const isWrapped =
    kind === "logged" && end - start > LOG_NOTE_OFFSET && buffer[start] === 0x41 && buffer[start + 1] === 0x88;
  return isWrapped && buffer[start + LOG_NOTE_OFFSET] & LogNote.present ? buffer[start + LOG_NOTE_OFFSET] : 0;
}

export const deliveryIn = (notes: number): Delivery => DELIVERIES[notes & 0x0f] ?? "failed";

/** The cluster of a logged message of which the log says only that it was sent. */
export const UNLOGGED_CLUSTER = 0xffff;

/** The PAN id in every logged frame's made-up header. */
export const LOGGED_PAN = 0x0000;
