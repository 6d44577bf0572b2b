import { firstWhere } from "../binary-search.ts";
import { bytesOfHex, hexOf } from "../notation.ts";
import { expandKey, type Schedule } from "./aes.ts";
import { keyedHash } from "./hash.ts";

/** The link keys that a trust centre may have made from its seed, for an address in the order of the air. */
const DERIVATIONS = {
  // It rotates the seed by 0 to 15 bytes, chosen for each device and kept only in its own tables.
  "z-stack": (seed: Uint8Array, address: Uint8Array): Uint8Array[] =>
    Array.from(seed, (_, shift) => seed.map((_, index) => seed[(index + shift) % seed.length] ^ address[index % 8])),
  ember: (seed: Uint8Array, address: Uint8Array): Uint8Array[] => [keyedHash(seed, address)],
};

export interface KeyEntry {
  bytes: Uint8Array;
  /** What it is said to be. Every key is tried at every layer all the same. */
  kind: "network" | "link" | "unknown";
  source: "built-in" | "given" | "remembered" | "file" | "air";
  /** Where it came from, in words. Never the key itself. */
  origin: string;
  /** The install code that it is the hash of, with its CRC. It is as secret as the key. */
  installCode?: Uint8Array;
  /** The frame that carried it. */
  frame?: number;
  /** One of several readings of what was given or heard, such as the reversed one: of interest only if it opens something. */
  tentative?: boolean;
  /** It is no key, but what this stack works each device's link key out from. */
  seedOf?: keyof typeof DERIVATIONS;
}

export class Key {
  /** From 1. */
  readonly id: number;
  readonly entry: KeyEntry;
  readonly hex: string;
  /** How many frames it opened as a network key, and as one device's own: at the APS layer, or in Green Power. */
  nwkFrames = 0;
  linkFrames = 0;
  /** The PAN of the first frame that it opened. */
  pan: number | undefined = undefined;
  readonly #schedules: (Schedule | undefined)[] = [undefined, undefined, undefined, undefined];

  constructor(id: number, entry: KeyEntry) {
    this.id = id;
    this.entry = entry;
    this.hex = hexOf(entry.bytes);
  }

  /** For a security header's key id: 2 and 3 ask for keys derived from this one. */
  schedule(keyId: number): Schedule {
    const { bytes } = this.entry;
    this.#schedules[keyId] ??= expandKey(keyId < 2 ? bytes : keyedHash(bytes, [keyId === 2 ? 0x00 : 0x02]));
    return this.#schedules[keyId];
  }
}

/** Only keys that public specifications print. */
const DEFAULT_KEYS = {
  "5a6967426565416c6c69616e63653039": "the well-known trust centre link key, ZigBeeAlliance09",
  d0d1d2d3d4d5d6d7d8d9dadbdcdddedf: "the distributed security link key for uncertified devices",
  c0c1c2c3c4c5c6c7c8c9cacbcccdcecf: "the touchlink certification key",
};

export const MAX_KEYS = 20_000;
const MAX_SEEDS = 16;

/** How a sender's frames have fared. */
interface Trials {
  worked: Key[];
  failures: number;
  keySequence: number;
  keysTried: number;
}

// Trying 200 keys on each of a million frames that none fits would take minutes. So after a few failures a sender's
// frames get the whole ring only now and then; when one then opens, the skipped frames are tried again.
const FULL_TRIALS = 3;
const FULL_TRIAL_INTERVAL = 256;
const MAX_SENDERS = 100_000;

export class Keyring {
  readonly keys: Key[] = [];
  /** Rises when a frame that stayed undecrypted might now open. */
  revision = 0;
  /** Whether the field that shows the key of a frame has zeros instead. */
  masksKeys = false;
  readonly #seeds = new Map<string, KeyEntry>();
  readonly #byHex = new Map<string, Key>();
  readonly #lastUsed: (Key | undefined)[] = [undefined, undefined, undefined, undefined];
  /** The keys heard on the air, in order of frame. */
  readonly #deliveries: { frame: number; key: Key }[] = [];
  readonly #trials = new Map<string, Trials>();

  constructor() {
    for (const [hex, origin] of Object.entries(DEFAULT_KEYS))
      this.add({ bytes: bytesOfHex(hex), kind: "link", source: "built-in", origin });
  }

  /** A key already held keeps its first origin, unless that was only tentative. Undefined when the ring is full. */
  add(entry: KeyEntry): Key | undefined {
    if (entry.seedOf !== undefined) {
      if (this.#seeds.size < MAX_SEEDS) this.#seeds.set(`${entry.seedOf} ${hexOf(entry.bytes)}`, entry);
      this.revision++;
      return undefined;
    }
    const held = this.#byHex.get(hexOf(entry.bytes));
    if (held) {
      if (held.entry.tentative && !entry.tentative) Object.assign(held.entry, entry, { tentative: false });
      if (held.entry.kind === "unknown") held.entry.kind = entry.kind;
      this.#noteDelivery(held, entry);
      return held;
    }
    if (this.keys.length >= MAX_KEYS) return undefined;
    const key = new Key(this.keys.length + 1, { ...entry });
    this.keys.push(key);
    this.#byHex.set(key.hex, key);
    this.revision++;
    this.#noteDelivery(key, entry);
    return key;
  }

  #noteDelivery(key: Key, { frame }: KeyEntry): void {
    if (frame === undefined || this.#deliveries.length >= MAX_KEYS) return;
    this.#deliveries.splice(this.#deliveriesBefore(frame), 0, { frame, key });
  }

  #deliveriesBefore(frame: number): number {
    return firstWhere(0, this.#deliveries.length, (at) => this.#deliveries[at].frame >= frame);
  }

  /** The frame that last brought a key, known already or not. Copies with no other key between them count as one. */
  deliveryBefore(key: Key, frame: number): number | undefined {
    const deliveries = this.#deliveries;
    let at = this.#deliveriesBefore(frame) - 1;
    while (at >= 0 && deliveries[at].key !== key) at--;
    while (deliveries[at - 1]?.key === key) at--;
    return deliveries[at]?.frame;
  }

  /** The key that last opened something with this key id: nearly always the right one. */
  lastUsed(keyId: number): Key | undefined {
    return this.#lastUsed[keyId];
  }

  /** Finds the key that `fits`, after `lastUsed` did not. `sender` names those who share a key; `ends` are their addresses, for a link key. */
  search(
    sender: string,
    keyId: number,
    keySequence: number,
    damaged: boolean,
    fits: (key: Key) => boolean,
    ends: (string | undefined)[] = [],
  ): Key | undefined {
    const found = damaged
      ? this.#trials.get(sender)?.worked.find(fits)
      : this.#searchSound(sender, keySequence, fits, ends);
    if (found && this.#lastUsed[keyId] === undefined) this.revision++;
    if (found) this.#lastUsed[keyId] = found;
    return found;
  }

  #searchSound(
    sender: string,
    keySequence: number,
    fits: (key: Key) => boolean,
    ends: (string | undefined)[],
  ): Key | undefined {
    let trials = this.#trials.get(sender);
    if (trials === undefined) {
      if (this.#trials.size >= MAX_SENDERS) this.#trials.clear();
      trials = { worked: [], failures: 0, keySequence, keysTried: 0 };
      this.#trials.set(sender, trials);
    }
    const known = trials.worked.find(fits);
    if (known) return known;

    const due =
      trials.failures < FULL_TRIALS ||
      trials.failures % FULL_TRIAL_INTERVAL === 0 ||
      trials.keySequence !== keySequence;
    let found: Key | undefined;
    for (let index = due ? 0 : trials.keysTried; index < this.keys.length && !found; index++) {
      if (fits(this.keys[index])) found = this.keys[index];
    }
    if (due) found ??= this.#derive(ends, fits);
    trials.keySequence = keySequence;
    trials.keysTried = this.keys.length;
    if (found === undefined) trials.failures++;
    else {
      if (trials.failures > 0) this.revision++;
      trials.failures = 0;
      trials.worked.unshift(found);
    }
    return found;
  }

  /** Only a derived key that fits joins the ring, as each one there costs time on every frame that none opens. */
  #derive(ends: (string | undefined)[], fits: (key: Key) => boolean): Key | undefined {
    for (const { bytes: seed, seedOf, source, origin } of this.#seeds.values()) {
      for (const ieee of ends) {
        if (ieee === undefined || seedOf === undefined || this.keys.length >= MAX_KEYS) continue;
        for (const bytes of DERIVATIONS[seedOf](seed, bytesOfHex(ieee).reverse())) {
          const entry: KeyEntry = { bytes, kind: "link", source, origin: `${origin}, derived for ${ieee}` };
          if (fits(new Key(this.keys.length + 1, entry))) return this.add(entry);
        }
      }
    }
    return undefined;
  }

  /** Lets every sender's next frames have the whole ring again. */
  forgetFailures(): void {
    for (const trials of this.#trials.values()) trials.failures = 0;
  }
}
