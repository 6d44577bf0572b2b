import type { CapturedFrame } from "./frame.ts";

/** A path, or bytes as they arrive. */
export type CaptureInput = string | { name: string; stream: AsyncIterable<Uint8Array> };

export interface StoredKey {
  bytes: Uint8Array;
  kind: "network" | "link";
  origin: string;
}

export interface StoredAddress {
  pan: number | undefined;
  short: number;
  ieee: string;
  /** Set for a table that may be of other networks too: what it is. */
  origin?: string;
}

export interface StoredComment {
  /** Its frame's number within the file, or `WHOLE_CAPTURE`. */
  frame: number;
  text: string;
}

export interface CaptureReceiver {
  /** `frame` is one reused object, valid during the call only. `sniffer` tells a file's interfaces apart, from 0. */
  frame(frame: CapturedFrame, sniffer: number): void;
  /** A key stored inside the file. */
  key?(key: StoredKey): void;
  /** An entry of an address table inside the file or log. */
  address?(entry: StoredAddress): void;
  /** It comes before its frame. */
  comment?(comment: StoredComment): void;
  /** The message does not name the file. */
  warning(message: string): void;
  /** Awaited after each chunk (about 1 MiB, or whatever a pipe gave), so a slow receiver slows the reading. */
  afterChunk?(progress: { bytesRead: number; bytesTotal: number | undefined }): void | Promise<void>;
}

export interface CaptureInfo {
  /** Such as `pcapng` or `pcap in gzip`. */
  format: string;
  /** Every record, as Wireshark counts them. */
  frames: number;
  /** Records that hold no 802.15.4. */
  otherFrames: number;
  /** What the last two bytes of most frames were. */
  trailer: CapturedFrame["trailer"];
}
