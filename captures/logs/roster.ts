// Which short address, IEEE address and name are one device's. Each line of a log gives only one or two of them.
import type { FrameOutput } from "../frame-output.ts";
import { detached } from "./fields.ts";
import { FIRST_BROADCAST, type Peer } from "./message.ts";

/** Frames need a short address. A device whose own the log never gives takes one from here on. */
export const FIRST_MADE_UP_ADDRESS = 0xf000;

const MOST_DEVICES = 100_000;
const MOST_TRIES = 64;

export const hasShort = (peer: Peer): peer is Peer & { short: number } => (peer.short as number) >= 0;

export class Roster {
  /** How many devices have been given a made-up address. */
  madeUp = 0;
  readonly #byShort = new Map<number, Peer>();
  readonly #byIeee = new Map<string, Peer>();
  readonly #byName = new Map<string, Peer>();
  readonly #madeUpFor = new Map<Peer, number>();
  readonly #told = new Map<number, Peer>();
  readonly #output: Pick<FrameOutput, "address" | "name">;

  constructor(output: Pick<FrameOutput, "address" | "name">) {
    this.#output = output;
  }

  /** All that is known of the device. */
  resolve(peer: Peer): Peer {
    const { short, ieee, name } = peer;
    return (
      (ieee === undefined ? undefined : this.#byIeee.get(ieee)) ??
      (short === undefined ? undefined : this.#byShort.get(short)) ??
      (name === undefined ? undefined : this.#byName.get(name)) ??
      peer
    );
  }

  /** Undefined when nothing known of the one can be held against the other. */
  isSame(a: Peer, b: Peer): boolean | undefined {
    if (hasShort(a) && hasShort(b)) return a.short === b.short;
    const [one, other] = [this.resolve(a), this.resolve(b)];
    if (one.ieee !== undefined && other.ieee !== undefined) return one.ieee === other.ieee;
    if (hasShort(one) && hasShort(other)) return one.short === other.short;
    return one.name !== undefined && other.name !== undefined ? one.name === other.name : undefined;
  }

  /** The same, with a name that may be held for long. */
  keep(peer: Peer): Peer {
    if (peer.name === undefined) return peer;
    const held = this.#byName.get(peer.name)?.name;
    peer.name = held === peer.name ? held : detached(peer.name);
    return peer;
  }

  learn(peer: Peer): void {
    const { ieee } = peer;
    const name = this.keep(peer).name;
    const short = hasShort(peer) && peer.short < FIRST_BROADCAST ? peer.short : undefined;
    if ((ieee === undefined && name === undefined) || this.#byIeee.size + this.#byName.size > MOST_DEVICES) return;
    const known = [
      ieee === undefined ? undefined : this.#byIeee.get(ieee),
      name === undefined ? undefined : this.#byName.get(name),
      short === undefined ? undefined : this.#byShort.get(short),
    ];
    let device: Peer | undefined;
    for (const other of known) {
      // An address or a name may have passed to another device.
      const owner = ieee ?? device?.ieee;
      if (other === undefined || (owner !== undefined && (other.ieee ?? owner) !== owner)) continue;
      device ??= other;
      device.short ??= other.short;
      device.ieee ??= other.ieee;
      device.name ??= other.name;
      const madeUp = this.#madeUpFor.get(other);
      if (madeUp !== undefined && !this.#madeUpFor.has(device)) this.#madeUpFor.set(device, madeUp);
    }
    device ??= {};
    device.short = short ?? device.short;
    device.ieee ??= ieee;
    device.name = name ?? device.name;
    if (device.short !== undefined) this.#byShort.set(device.short, device);
    if (device.ieee !== undefined) this.#byIeee.set(device.ieee, device);
    if (device.name !== undefined) this.#byName.set(device.name, device);
    if (device.short !== undefined && this.#told.has(device.short)) this.#announce(device.short, device);
  }

  isAddressed(peer: Peer): boolean {
    if (hasShort(peer)) return true;
    const device = this.resolve(peer);
    return hasShort(device) || this.#madeUpFor.has(device);
  }

  /** The address to put in a frame. The receiver is told whose it is. */
  addressOf(peer: Peer): number {
    const device = this.resolve(peer);
    const short = hasShort(peer) ? peer.short : (device.short ?? this.#makeUp(device));
    if (short < FIRST_BROADCAST) this.#announce(short, device);
    return short;
  }

  #makeUp(device: Peer): number {
    let short = this.#madeUpFor.get(device);
    if (short !== undefined) return short;
    // By a hash, so that a device has the same one in each of several logs.
    const hash = [...(device.ieee ?? device.name ?? "")].reduce(
      (sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 0x01000193),
      1,
    );
    const nth = (step: number): number =>
      FIRST_MADE_UP_ADDRESS + (((hash >>> 0) + step) % (FIRST_BROADCAST - FIRST_MADE_UP_ADDRESS));
    let step = 0;
    while (step < MOST_TRIES && this.#isTaken(nth(step))) step++;
    short = nth(step);
    if (this.#madeUpFor.size < MOST_DEVICES) this.#madeUpFor.set(device, short);
    this.#told.set(short, this.#told.get(short) ?? {});
    this.madeUp++;
    return short;
  }

  #isTaken(short: number): boolean {
    return this.#byShort.has(short) || this.#told.has(short);
  }

  #announce(short: number, { ieee, name }: Peer): void {
    const told = this.#told.get(short);
    if (told !== undefined && told.ieee === ieee && told.name === name) return;
    this.#told.set(short, { ieee, name });
    if (ieee !== undefined && ieee !== told?.ieee) this.#output.address({ pan: undefined, short, ieee });
    if (name !== undefined) this.#output.name({ short, name });
  }
}
