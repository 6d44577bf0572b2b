import type { Node } from "../../dissectors/knowledge/nodes.ts";

/** A radio sends a frame again only when it has had no ack, so a run of tries is a failure whatever the sniffer heard. */
export const TELLING_TRIES = 3;

/** A frame that took at least `TELLING_TRIES` tries. */
export interface HardFrame {
  /** Its first try. */
  frame: number;
  /** Its number among the hop's `attempts`. */
  serial: number;
  tries: number;
  /** How many of its tries the sniffer heard acknowledged, and whether the last was. */
  acks: number;
  isAcked: boolean;
}

/** The unicast frames heard from one radio to another. */
export class Hop {
  readonly from: Node;
  readonly to: Node;
  /** With retries; and those retries. */
  frames = 0;
  retries = 0;
  /** The frames that it gave its radio, each to be tried up to four times. */
  attempts = 0;
  readonly hardFrames: HardFrame[] = [];

  constructor(from: Node, to: Node) {
    this.from = from;
    this.to = to;
  }
}
