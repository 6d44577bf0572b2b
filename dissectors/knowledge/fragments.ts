import type { Packet } from "../packet.ts";

interface Assembly {
  time: number;
  total: number | undefined;
  blocks: Map<number, Uint8Array>;
  /** The block that completed the message: later copies of it show the message too. */
  last: number | undefined;
  whole: Uint8Array | undefined;
}

/** After this long an APS counter belongs to another message. */
const LIFETIME_S = 60;

/** Puts fragmented APS messages together. */
export class Fragments {
  readonly #assemblies = new Map<string, Assembly>();
  readonly #completed = new Map<number, Uint8Array>();

  completedBy(frame: number): Uint8Array | undefined {
    return this.#completed.get(frame);
  }

  /** Returns whether the packet completes a message. */
  add(packet: Packet): boolean {
    const { nwk, aps } = packet;
    const key = `${packet.pan} ${nwk.source} ${nwk.destination} ${aps.cluster} ${aps.counter}`;
    let assembly = this.#assemblies.get(key);
    if (assembly === undefined || Math.abs(packet.time - assembly.time) > LIFETIME_S) {
      assembly = { time: packet.time, total: undefined, blocks: new Map(), last: undefined, whole: undefined };
      this.#assemblies.delete(key);
      this.#assemblies.set(key, assembly);
      this.#dropOlderThan(packet.time - LIFETIME_S);
    }
    const block = aps.fragment === 1 ? 0 : aps.block;
    if (aps.fragment === 1) assembly.total = aps.block;
    assembly.blocks.set(block, packet.bytes.slice(packet.bodyStart, packet.bodyEnd));

    if (assembly.whole === undefined) {
      assembly.whole = join(assembly);
      assembly.last = block;
    }
    if (assembly.whole === undefined || assembly.last !== block) return false;
    this.#completed.set(packet.number, assembly.whole);
    return true;
  }

  #dropOlderThan(time: number): void {
    for (const [key, assembly] of this.#assemblies) {
      if (assembly.time >= time) return;
      this.#assemblies.delete(key);
    }
  }
}

function join({ total, blocks }: Assembly): Uint8Array | undefined {
  if (!total || blocks.size < total) return undefined;
  const bytes: number[] = [];
  for (let index = 0; index < total; index++) {
    const block = blocks.get(index);
    if (block === undefined) return undefined;
    bytes.push(...block);
  }
  return Uint8Array.from(bytes);
}
