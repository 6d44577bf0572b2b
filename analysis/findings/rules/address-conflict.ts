import { COORDINATOR, NwkStatus } from "../../../dissectors/ids.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { Check, Facts, FindingKind, Occurrence, Rule } from "../rule.ts";
import { gatherReports, reportsOccurrence } from "../status-reports.ts";

const ADDRESS_CONFLICT: FindingKind = {
  code: "address-conflict",
  title: "Two devices use one short address",
  severity: "warning",
  cause: "Addresses are drawn at random, and a device that was away may come back with one that is taken.",
  cure: "The stacks should settle it by themselves; if it repeats, restart or re-pair one of the two.",
};

/** Two devices that take turns with an address this quickly both hold it. */
const TURN_S = 600;
const SECOND_COORDINATOR =
  "Either a second coordinator runs with this network's key, or the reporter remembers a former one. Switch the other off, or pair the reporter again.";

interface Holder {
  device: Device;
  /** The device that held the address before, and when that was last heard. */
  former: Device | undefined;
  formerFrame: number;
  since: number;
  sinceFrame: number;
}

class AddressConflicts implements Check {
  readonly #facts: Facts;
  /** By PAN and address, and for speed the last to use each address on any PAN. */
  readonly #holders = new Map<number, Holder>();
  readonly #lastUsers = new Int32Array(0x10000).fill(ABSENT);
  readonly #conflicts = new Map<number, { address: number; devices: [Device, Device]; frames: number[] }>();

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  hearAuthentic(packet: Packet, sender: Device): void {
    const isNewUser = this.#lastUsers[packet.mac.source] !== sender.node.id;
    if (isNewUser && packet.nwk.security.sourceIeee === sender.node.ieee) this.#hearNewUser(packet, sender);
  }

  #hearNewUser(packet: Packet, device: Device): void {
    const address = packet.mac.source;
    const { now } = this.#facts.clock;
    const key = device.node.pan * 0x10000 + address;
    const holder = this.#holders.get(key);
    this.#lastUsers[address] = device.node.id;
    if (holder?.device === device) return;
    const isBack = holder?.former === device && now - holder.since < TURN_S && device.freshFrom < holder.formerFrame;
    if (isBack && !this.#conflicts.has(key)) {
      this.#conflicts.set(key, {
        address,
        devices: [device, holder.device],
        frames: [holder.sinceFrame, holder.formerFrame, packet.number],
      });
    }
    this.#holders.set(key, {
      device,
      former: holder?.device,
      formerFrame: holder?.device.securedFrame ?? 0,
      since: now,
      sinceFrame: packet.number,
    });
  }

  *find(): Iterable<Occurrence> {
    // Every router that notices a conflict broadcasts it.
    for (const reports of gatherReports(this.#facts, [NwkStatus.addressConflict], () => 0)) {
      const advice = reports[0].about?.address === COORDINATOR ? SECOND_COORDINATOR : undefined;
      yield reportsOccurrence(this.#facts, ADDRESS_CONFLICT, reports, advice);
    }
    for (const { address, devices, frames } of this.#conflicts.values()) {
      yield {
        kind: ADDRESS_CONFLICT,
        severity: "warning",
        frame: frames[0],
        device: devices[1].node,
        explain: () => ({
          what: `${devices[0].node.ieee} and ${devices[1].node.ieee} both send as ${hex16(address)}.`,
          evidence: "They took turns with the address, in frames whose MIC holds, with no join heard in between.",
          related: frames.slice(1),
        }),
      };
    }
  }
}

export default {
  topic: "network",
  kinds: [ADDRESS_CONFLICT],
  start: (facts) => new AddressConflicts(facts),
} satisfies Rule;
