import { COORDINATOR, NwkStatus } from "../../../dissectors/ids.ts";
import type { Node } from "../../../dissectors/knowledge/nodes.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { Check, Facts, FindingKind, Occurrence, Rule } from "../rule.ts";
import { gatherReports, reportsOccurrence } from "../status-reports.ts";

const COUNTER_WENT_BACK: FindingKind = {
  code: "frame-counter-went-back",
  title: "A frame counter went back",
  severity: "warning",
  cause:
    "The device lost its stored counter or was restored from an old backup, and its neighbours drop such frames as replays.",
  cure: "Pair it again; for a coordinator, restore it with a higher counter.",
};

/** Frames leave a radio a little out of the order in which they were secured. */
const REORDERING_STEPS = 16;
const LOW_FRAMES_NEEDED = 3;
/** Time enough to reset a device and pair it again. */
const LONG_PAUSE_S = 300;

/** The highest NWK frame counter that a device has used under one key, and where. */
interface Highest {
  counter: number;
  key: number;
  pan: number;
  frame: number;
  /** The frames in a row whose counters lay well below it. */
  lowFrames: number[] | undefined;
}

class FrameCounters implements Check {
  readonly #facts: Facts;
  /** By node id. */
  readonly #highest: Highest[] = [];
  readonly #falls: { device: Node; from: number; to: number; frames: number[] }[] = [];

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  hearAuthentic(packet: Packet, sender: Device): void {
    const { security } = packet.nwk;
    if (security.sourceIeee !== sender.node.ieee) return;
    this.#highest[sender.node.id] ??= { counter: -1, key: ABSENT, pan: ABSENT, frame: 0, lowFrames: undefined };
    const highest = this.#highest[sender.node.id];
    const key = security.keyNumber;
    // A coordinator that forms a new network may keep its key.
    const isSameNetwork = key === highest.key && packet.pan === highest.pan;
    if (security.counter > highest.counter || !isSameNetwork || sender.freshFrom >= highest.frame) {
      highest.counter = security.counter;
      highest.key = key;
      highest.pan = packet.pan;
      highest.frame = packet.number;
      highest.lowFrames = undefined;
    } else if (security.counter < highest.counter - REORDERING_STEPS) this.#hearLowCounter(packet, sender, highest);
  }

  #hearLowCounter(packet: Packet, sender: Device, highest: Highest): void {
    const { devices, capture } = this.#facts;
    // What waits for a sleeping child was secured long ago.
    if (devices.at(packet, packet.mac.destination)?.hasActedAsChild) return;
    // Time that runs backwards is captures joined out of order.
    const isOutOfOrder = packet.time < capture.timeOf(highest.frame);
    highest.lowFrames ??= [];
    highest.lowFrames.push(packet.number);
    if (!isOutOfOrder && highest.lowFrames.length < LOW_FRAMES_NEEDED) return;
    const frames = [highest.frame, ...highest.lowFrames];
    if (!isOutOfOrder && !this.#mayHaveJoined(sender, highest.frame, packet.number))
      this.#falls.push({ device: sender.node, from: highest.counter, to: packet.nwk.security.counter, frames });
    highest.counter = -1;
  }

  /** Whether it may have associated unheard: it has a new address, or the sniffer paused. */
  #mayHaveJoined({ node, timeline }: Device, from: number, to: number): boolean {
    if (node.address === COORDINATOR) return false;
    const { capture, pauses } = this.#facts;
    const end = pauses.listenedUntil(from);
    const wasPaused = end < to && capture.timeOf(end + 1) - capture.timeOf(end) > LONG_PAUSE_S;
    return wasPaused || timeline.addresses.at(from) !== timeline.addresses.at(to);
  }

  *find(): Iterable<Occurrence> {
    for (const reports of gatherReports(this.#facts, [NwkStatus.badFrameCounter]))
      yield reportsOccurrence(this.#facts, COUNTER_WENT_BACK, reports);
    for (const { device, from, to, frames } of this.#falls) {
      // Where a file was merged with a later copy of itself, what only the copy holds comes late.
      const { first, last } = this.#facts.folding.duplicates;
      if (first < frames[1] && frames[0] < last) continue;
      yield {
        kind: COUNTER_WENT_BACK,
        severity: "warning",
        frame: frames[1],
        suspects: [{ codes: ["device-restarted"], devices: [device], from: frames[1], to: frames[1] }],
        device,
        explain: (label) => ({
          advice: `Its neighbours drop such frames as replays. ${COUNTER_WENT_BACK.cure}`,
          what: `The frame counter of ${label(device)} fell from ${from} to ${to} under the same key.`,
          evidence: `${LOW_FRAMES_NEEDED} frames in a row carry the lower counter. No leave or association was heard, after which a reset would be normal.`,
          related: [frames[0], ...frames.slice(2)],
        }),
      };
    }
  }
}

export default {
  topic: "network",
  kinds: [COUNTER_WENT_BACK],
  start: (facts) => new FrameCounters(facts),
} satisfies Rule;
