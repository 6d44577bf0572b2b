import type { Analysis } from "../../analysis/analysis.ts";
import type { HeardNetwork } from "../../analysis/devices/networks.ts";
import { heardNetworks } from "../../analysis/devices/networks.ts";
import type { Capture } from "../../analysis/store/capture.ts";
import type { Sink } from "../../dissectors/field.ts";
import { Depth } from "../../dissectors/field.ts";
import { MacType } from "../../dissectors/packet.ts";
import { NO_SINK } from "../../dissectors/reader.ts";
import type { FrameTest } from "./narrowing.ts";

/** The user's own networks, every network, or the one with this first PAN id. */
export type NetworkChoice = "own" | "all" | number;

const MAC_HEADER_ONLY: Sink = { ...NO_SINK, depth: Depth.mac };

/** The networks that every view is narrowed to. Frames that belong to no network, such as beacon requests, stay in view. */
export class ChosenNetworks {
  choice: NetworkChoice = "own";
  /** As of the last `update`. */
  heard: HeardNetwork[] = [];
  shown: HeardNetwork[] = [];
  /** The first PAN ids of the others. */
  hidden: ReadonlySet<number> = new Set();
  readonly #capture: Capture;
  #basis: unknown[] = [];

  constructor(capture: Capture) {
    this.#capture = capture;
  }

  /** Returns whether other frames are hidden now. */
  update(analysis: Analysis): boolean {
    const basis = [this.choice, analysis, analysis.count];
    if (basis.every((part, index) => part === this.#basis[index])) return false;
    this.#basis = basis;
    const { choice } = this;
    this.heard = heardNetworks(analysis.devices, []);
    const isShown = ({ network, own }: HeardNetwork): boolean =>
      choice === "all" || (choice === "own" ? own : network.id === choice);
    this.shown = this.heard.filter(isShown);
    this.#capture.namesNetworks = this.shown.length > 1;
    const hidden = this.heard.flatMap((each) => (isShown(each) ? [] : each.network.id));
    if (hidden.length === this.hidden.size && hidden.every((id) => this.hidden.has(id))) return false;
    this.hidden = new Set(hidden);
    return true;
  }

  /** A filter's test, narrowed to the chosen networks. */
  narrow(test: FrameTest | undefined): FrameTest | undefined {
    if (this.hidden.size === 0) return test;
    return {
      needsAnalysis: test?.needsAnalysis ?? false,
      readsAnnotations: test?.readsAnnotations ?? false,
      matches: (frame) => (test?.matches(frame) ?? true) && !this.#isHidden(frame),
    };
  }

  #isHidden(frame: number): boolean {
    const capture = this.#capture;
    let packet = capture.packet(frame, MAC_HEADER_ONLY);
    // An ack has no PAN id, and follows the frame that it is for.
    if (packet.mac.type === MacType.ack && frame > capture.first) {
      const { sequence } = packet.mac;
      packet = capture.packet(frame - 1, MAC_HEADER_ONLY);
      if (packet.mac.sequence !== sequence) return false;
    }
    return this.hidden.has(capture.knowledge.nodes.firstPanId(packet.pan));
  }
}
