// Matches lists of devices to the nodes that were heard.
//
// An IEEE address is unique, so a match by it is always safe. A short address means something only on one network and
// for a time. It is believed only on a PAN that the list is shown to be of, and only until the air says otherwise.
import { COORDINATOR } from "../ids.ts";
import type { DeviceList, ListedDevice, ListedFacts, Listing } from "./listed-device.ts";
import type { Node, Nodes } from "./nodes.ts";

const PRECEDENCE: DeviceList["kind"][] = ["stated", "file", "remembered"];

/** How a list compares with what was heard on one PAN. */
export interface Comparison {
  /** Nodes that were heard with both of the addresses that the list gives them. */
  agreeing: Node[];
  /** Nodes of the list that were never heard under its short address, and others that were heard to hold one. */
  moved: Node[];
  displacing: Node[];
  /** Whether its short addresses are believed there. */
  fits: boolean;
}

/** A list with its devices indexed. */
export class IndexedList {
  readonly list: DeviceList;
  readonly byIeee = new Map<string, ListedDevice>();
  readonly byAddress = new Map<number, ListedDevice>();
  /** By the PAN's first id, as of the last `apply`. */
  comparisons = new Map<number, Comparison>();
  readonly #shared = new Set<number>();

  constructor(list: DeviceList) {
    this.list = list;
    for (const device of list.devices) this.index(device);
  }

  /** A short address that two devices are given is of no use. */
  index(device: ListedDevice): void {
    const { ieee, address } = device;
    if (ieee !== undefined) this.byIeee.set(ieee, device);
    if (address === undefined) return;
    if (this.byAddress.has(address) && this.byAddress.get(address)?.ieee !== ieee) this.#shared.add(address);
    if (this.#shared.has(address)) this.byAddress.delete(address);
    else this.byAddress.set(address, device);
  }

  /** The entry for a node, if it has one that can be believed. */
  entryOf(node: Node): ListedDevice | undefined {
    const sure = node.ieee === undefined ? undefined : this.byIeee.get(node.ieee);
    if (sure !== undefined) return sure;
    const entry = this.comparisons.get(node.pan)?.fits ? this.byAddress.get(node.address) : undefined;
    return entry?.ieee === undefined ? entry : undefined;
  }
}

export class DeviceLists {
  /** Those that win come first. */
  all: IndexedList[] = [];
  /** Whether any list has short addresses, and so needs to know which are in use. */
  hasAddresses = false;
  /** Whether any gives reporting configurations. */
  hasReporting = false;
  readonly #nodes: Nodes;
  /** The state of the nodes at the last `apply`. Undefined when the lists have changed since. */
  #appliedTo: string | undefined = "";

  constructor(nodes: Nodes) {
    this.#nodes = nodes;
  }

  /** It takes effect at the next `apply`. Among lists of one kind, the later wins. */
  add(list: DeviceList): void {
    const others = this.all.filter((other) => other.list.origin !== list.origin || other.list.pan !== list.pan);
    const rank = (each: IndexedList): number => PRECEDENCE.indexOf(each.list.kind);
    this.all = [new IndexedList(list), ...others].sort((a, b) => rank(a) - rank(b));
    this.hasAddresses = this.all.some(({ byAddress }) => byAddress.size > 0);
    this.hasReporting ||= list.devices.some(({ reporting }) => reporting?.length);
    this.#appliedTo = undefined;
  }

  /** Adds to a list that comes an entry at a time, as one inside a capture does. */
  addAddress(origin: string, device: ListedDevice): void {
    const indexed = this.all.find(({ list }) => list.origin === origin);
    if (indexed === undefined) this.add({ origin, kind: "remembered", devices: [device] });
    indexed?.list.devices.push(device);
    indexed?.index(device);
    this.#appliedTo = undefined;
  }

  removeAll(kind: DeviceList["kind"]): void {
    if (!this.all.some(({ list }) => list.kind === kind)) return;
    this.all = this.all.filter(({ list }) => list.kind !== kind);
    this.#appliedTo = undefined;
  }

  /** Whether every list has been matched to the nodes at least once. */
  get isApplied(): boolean {
    return this.#appliedTo !== undefined;
  }

  /** For a device that is no node, such as one of Green Power. */
  listingOf(ieee: string): Listing | undefined {
    return this.#merge(({ byIeee }) => byIeee.get(ieee), undefined);
  }

  /** Gives each node what the lists say of it. Cheap when nothing has changed. */
  apply(): void {
    const nodes = this.#nodes;
    const state = (): string => `${nodes.revision} ${nodes.count}`;
    if (this.isApplied && (this.all.length === 0 || this.#appliedTo === state())) return;
    const pans = nodes.byPan();
    for (const indexed of this.all) {
      if (indexed.byAddress.size === 0) continue;
      indexed.comparisons = new Map([...pans].map(([pan, held]) => [pan, this.#compare(indexed, pan, held)]));
    }
    for (const held of pans.values()) {
      for (const node of held.keys()) {
        this.#assumeIeee(node);
        this.#describe(node);
      }
    }
    this.#appliedTo = state();
  }

  #compare({ list, byIeee, byAddress }: IndexedList, pan: number, held: Map<Node, number[]>): Comparison {
    const comparison: Comparison = { agreeing: [], moved: [], displacing: [], fits: false };
    const { agreeing, moved, displacing } = comparison;
    let unidentified = 0;
    let listed = 0;
    for (const [node, addresses] of held) {
      const ieee = node.ieeeOrigin === undefined ? node.ieee : undefined;
      const own = ieee === undefined ? undefined : byIeee.get(ieee);
      const holder = byAddress.get(node.address);
      if (own?.address !== undefined) (addresses.includes(own.address) ? agreeing : moved).push(node);
      else if (ieee !== undefined && holder?.ieee !== undefined) displacing.push(node);
      // Every network has a 0x0000.
      else if (node.address !== COORDINATOR) {
        if (holder !== undefined) listed++;
        else if (ieee === undefined) unidentified++;
      }
    }
    const against = moved.length + displacing.length;
    const isNamedPan = list.pan !== undefined && this.#nodes.firstPanId(list.pan) === pan;
    // Short addresses are drawn at random, so with no IEEE address to go by, many in common are no chance.
    const sharesAddresses =
      list.kind !== "stated" && listed > 0 && (listed >= unidentified || 2 * listed >= byAddress.size);
    comparison.fits = agreeing.length > against || (against === 0 && (isNamedPan || sharesAddresses));
    return comparison;
  }

  #assumeIeee(node: Node): void {
    if (node.ieee !== undefined && node.ieeeOrigin === undefined) return;
    for (const { list, byAddress, comparisons } of this.all) {
      const ieee = comparisons.get(node.pan)?.fits ? byAddress.get(node.address)?.ieee : undefined;
      if (ieee !== undefined && this.#nodes.assume(node, ieee, list.origin)) return;
    }
    this.#nodes.dropAssumption(node);
  }

  #merge(
    entryIn: (indexed: IndexedList) => ListedDevice | undefined,
    heardModel: string | undefined,
  ): Listing | undefined {
    let listing: Listing | undefined;
    for (const indexed of this.all) {
      const entry = entryIn(indexed);
      if (entry === undefined) continue;
      listing ??= { origins: {} };
      addFacts(listing, entry, indexed.list.origin, heardModel);
    }
    return listing;
  }

  #describe(node: Node): void {
    const listing = this.#merge((indexed) => indexed.entryOf(node), node.heard.model);
    const before = node.listing;
    node.listing = listing;
    if (!isSame(before, listing)) this.#nodes.revision++;
  }
}

/** Fills in what the listing lacks. */
function addFacts(listing: Listing, entry: ListedDevice, origin: string, heardModel: string | undefined): void {
  const { ieee: _ieee, address: _address, ...facts } = entry;
  // A model and its maker's name pick a product together, so they are not taken from two that disagree.
  const model = heardModel ?? listing.model;
  if (model !== undefined && entry.model !== undefined && model !== entry.model) facts.manufacturerName = undefined;
  for (const [key, value] of Object.entries(facts) as [keyof ListedFacts, never][]) {
    if (value === undefined || listing[key] !== undefined) continue;
    listing[key] = value;
    listing.origins[key] = origin;
  }
}

function isSame(a: Listing | undefined, b: Listing | undefined): boolean {
  const keys = Object.keys({ ...a?.origins, ...b?.origins }) as (keyof ListedFacts)[];
  return keys.every((key) => a?.[key] === b?.[key] && a?.origins[key] === b?.origins[key]);
}
