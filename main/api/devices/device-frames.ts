import type { GreenPowerDevice } from "../../../analysis/devices/green-power.ts";
import { Depth } from "../../../dissectors/field.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import { NO_SINK } from "../../../dissectors/reader.ts";
import { FRAMES_PER_STEP, inSlices } from "../../workspace/slices.ts";
import type { Workspace } from "../../workspace/workspace.ts";

const HEADERS_ONLY = { ...NO_SINK, depth: Depth.nwk };

/** How many of the frames shown each device has a part in, as an end of the message or of the hop. */
export class DeviceFrames {
  readonly #workspace: Workspace;
  #counts = new Map<Node, number>();
  #rowsCounted = 0;
  #basis: unknown[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Undefined while neither a filter nor a time span is set. */
  of(node: Node): number | undefined {
    return !this.#workspace.isNarrowed ? undefined : (this.#counts.get(node) ?? 0);
  }

  ofGreenPower({ frames }: GreenPowerDevice): number | undefined {
    const { shown } = this.#workspace;
    return shown.isEverything ? undefined : frames.filter((frame) => shown.has(frame)).length;
  }

  /** Reads only the frames that have come since the last time, so a live capture costs little. */
  catchUp(): Promise<void> {
    return inSlices(() => this.#step());
  }

  #step(): boolean {
    const { capture, shown } = this.#workspace;
    const basis = [shown, shown.span, capture.revision];
    if (basis.some((part, index) => part !== this.#basis[index])) {
      this.#basis = basis;
      this.#counts = new Map();
      this.#rowsCounted = 0;
    }
    if (!this.#workspace.isNarrowed) return false;
    const end = Math.min(shown.count, this.#rowsCounted + FRAMES_PER_STEP);
    while (this.#rowsCounted < end) {
      const packet = capture.packet(shown.frameAt(this.#rowsCounted++), HEADERS_ONLY);
      // The addresses in a damaged frame would make devices of noise.
      if (!packet.sound) continue;
      const { mac, nwk } = packet;
      for (const address of new Set([mac.source, mac.destination, nwk.source, nwk.destination])) {
        const node = packet.node(address);
        if (node) this.#counts.set(node, (this.#counts.get(node) ?? 0) + 1);
      }
    }
    return end < shown.count;
  }
}
