// The store. A key that comes late opens the frames before it:
//
//   capture.append(report);        frame 1. No key fits, so it is kept as it came and listed in `undecrypted`
//   capture.append(transportKey);  frame 2. The well-known link key opens it, and the network key in it is learnt
//   capture.settle();              tries frame 1 again, keeps a decrypted copy beside it, and raises `revision`
//   capture.packet(1);             dissects that copy, with no decrypting
//
// Whatever was worked out from the frames under an earlier `revision` must be worked out again.
import type { CapturedFrame } from "../../captures/frame.ts";
import type { Decrypted } from "../../dissectors/dissection.ts";
import { Dissector } from "../../dissectors/dissector.ts";
import type { Sink } from "../../dissectors/field.ts";
import { COORDINATOR } from "../../dissectors/ids.ts";
import { Knowledge } from "../../dissectors/knowledge/knowledge.ts";
import { learn, learnFragment } from "../../dissectors/knowledge/learn.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { isAck } from "../../dissectors/mac/frame.ts";
import { grouped, hex16, printable } from "../../dissectors/notation.ts";
import { commentNode, type TreeNode, TreeSink } from "../../dissectors/output/tree.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Key, KeyEntry } from "../../dissectors/security/keyring.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { Annotations } from "./annotations.ts";
import type { DecryptedRows } from "./bulk-decryption.ts";
import type { FramePage, StoredFrame } from "./frame-page.ts";
import { FrameStore } from "./frame-store.ts";
import { NumberList } from "./number-list.ts";

/** About 4 GB, and two months of a busy home. Printing frames has no such limit, as it lets go of them. */
export const MAX_FRAMES = 40_000_000;

export class CaptureLimitError extends Error {}

/**
 * The frames of a file or a live sniffer, and all that is known about how to read them. Append frames, `settle`, then
 * read any frame in any order. Each is decrypted once.
 */
export class Capture {
  readonly knowledge = new Knowledge();
  /** The names that the user gave, by `nameKey`. */
  readonly deviceNames = new Map<string, string>();
  readonly annotations = new Annotations();
  /** Set while several networks are shown together, whose coordinators all have the same address. */
  namesNetworks = false;
  /** The time of frame 1. */
  startTime = 0;
  /** Of the frames held: how many have security at either layer, and how many carry ZCL. */
  securedFrames = 0;
  zclFrames = 0;
  /** Of `securedFrames`, those that an export has decrypted, so that they need no key. */
  exportedFrames = 0;
  /** The frames that are still encrypted at either layer. */
  readonly undecrypted = new NumberList();
  /** By the number of a frame: how many, at least, the sniffer is known to have lost just before it. */
  readonly droppedBefore = new Map<number, number>();

  /** May change a frame's readable bytes in the store, once all has been learnt from them. */
  onLearnt: ((packet: Packet, stored: Uint8Array) => void) | undefined = undefined;

  readonly #store = new FrameStore();
  readonly #dissector: Dissector;
  readonly #decrypted: Decrypted = { start: 0, nwkKey: undefined, apsKey: undefined };
  #revision = 0;
  #keysSettled = 0;
  #nodesSettled = 0;
  #awaitsAddress = false;
  #timeBeforeFirst = Number.NaN;

  constructor(definitions = new Definitions()) {
    this.#dissector = new Dissector(this.knowledge, definitions);
  }

  /** The number of the last frame. */
  get count(): number {
    return this.#store.last;
  }

  /** The number of the first frame held: 1, unless `release` was called. */
  get first(): number {
    return this.#store.first;
  }

  /** Rises whenever frames that were read earlier may now read differently: a key, an identity or a definition has come. */
  get revision(): number {
    return this.#revision + this.knowledge.nodes.revision;
  }

  get definitions(): Definitions {
    return this.#dissector.definitions;
  }

  set definitions(definitions: Definitions) {
    this.#dissector.definitions = definitions;
    this.#revision++;
  }

  /** It opens the frames already held at the next `settle`. */
  addKey(entry: KeyEntry): void {
    this.knowledge.keyring.add(entry);
  }

  append(frame: CapturedFrame): void {
    this.#checkRoom(1);
    this.#store.append(frame);
    if (frame.droppedBefore) this.droppedBefore.set(this.count, frame.droppedBefore);
    if (this.count === 1) this.startTime = frame.time;
    if (!isAck(frame.buffer, frame.start, frame.end - frame.start)) this.#dissectNew(this.#store.last);
  }

  /**
   * Appends frames that another thread has read, which may follow only other full pages. They are not ready until the
   * function returned has been called for all rows. That may be done in steps, with keys and addresses added between.
   */
  appendPage(page: FramePage, { keyIds, payloadStarts }: DecryptedRows): (rows: number) => void {
    this.#checkRoom(page.count);
    const first = this.count + 1;
    this.#store.appendPage(page);
    if (first === 1 && page.count > 0) this.startTime = page.time[0];
    const { ahead } = this.#dissector;
    let done = 0;
    return (rows) => {
      for (let row = done; row < rows; row++) {
        if (isAck(page.bytes, page.start[row], page.length[row])) continue;
        ahead.keyId = keyIds[row];
        ahead.payloadStart = payloadStarts[row];
        ahead.start = page.copyStart[row];
        this.#dissectNew(first + row);
      }
      ahead.keyId = 0;
      done = rows;
    };
  }

  #checkRoom(frames: number): void {
    if (this.count - this.first + frames < MAX_FRAMES) return;
    throw new CaptureLimitError(
      `The capture has more than ${grouped(MAX_FRAMES)} frames, which is the most that can be held. Split it.`,
    );
  }

  /** Dissects a frame for the first time. */
  #dissectNew(number: number): void {
    const frame = this.#store.frame(number);
    const packet = this.#dissector.dissect(frame, number);
    if (packet.nwk.security.state !== "none" || packet.aps.security.state !== "none") {
      this.securedFrames++;
      if (frame.exportNote && !packet.nwk.security.undecrypted && !packet.aps.security.undecrypted)
        this.exportedFrames++;
    }
    if (!this.#keepAndLearn(packet)) this.undecrypted.push(number);
  }

  #keepDecrypted({ number, bytes }: Packet, nwkKey: Key | undefined, apsKey: Key | undefined): void {
    const page = this.#store.pageOf(number);
    const row = this.#store.rowOf(number);
    const wasDecryptedAhead = apsKey === undefined && nwkKey?.id === this.#dissector.ahead.keyId;
    if (!wasDecryptedAhead) page.setCopy(row, bytes);
    page.setKeys(row, nwkKey?.id ?? 0, apsKey?.id ?? 0);
  }

  /** Keeps what was opened and learns from it. Returns whether nothing is left undecrypted. */
  #keepAndLearn(dissected: Packet): boolean {
    const { number } = dissected;
    const { security: nwk } = dissected.nwk;
    const { security: aps } = dissected.aps;
    if (nwk.key !== undefined || aps.key !== undefined) this.#keepDecrypted(dissected, nwk.key, aps.key);
    if (nwk.key !== undefined && dissected.protocol === "gp") nwk.key.linkFrames++;
    else if (nwk.key !== undefined && nwk.key.nwkFrames++ === 0) nwk.key.pan ??= dissected.pan;
    if (aps.key !== undefined && aps.key.linkFrames++ === 0) aps.key.pan ??= dissected.pan;
    const packet = learnFragment(this.#dissector) ? this.packet(number) : dissected;
    if (packet.protocol === "zcl") this.zclFrames++;
    if (packet.hasUpperLayers) this.#store.pageOf(number).markUpperLayers(this.#store.rowOf(number));
    learn(this.#dissector);
    if (this.onLearnt) {
      const start = this.plainStartOf(number);
      this.onLearnt(packet, this.bytesOf(number).subarray(start, start + packet.length));
    }
    this.#awaitsAddress ||= nwk.state === "no-source" || aps.state === "no-source";
    return !nwk.undecrypted && !aps.undecrypted;
  }

  /** Tries the frames still undecrypted with whatever has been learnt since, until no more open. Cheap when nothing has. */
  settle(): void {
    const { keyring, nodes, touchlink, deviceLists } = this.knowledge;
    for (;;) {
      touchlink.deriveKeys();
      deviceLists.apply();
      const hasNewAddress = this.#awaitsAddress && nodes.revision !== this.#nodesSettled;
      if (keyring.revision === this.#keysSettled && !hasNewAddress) return;
      if (this.knowledge.hasEncryptedForwards) this.#revision++;
      this.#keysSettled = keyring.revision;
      this.#nodesSettled = nodes.revision;
      this.#awaitsAddress = false;
      keyring.forgetFailures();
      this.undecrypted.retain((number) => !this.#retry(number));
    }
  }

  #retry(number: number): boolean {
    const frame = this.#store.frame(number);
    const { nwkKey, apsKey } = frame;
    const packet = this.#dissector.dissect(frame, number);
    const { security: nwk } = packet.nwk;
    const { security: aps } = packet.aps;
    this.#awaitsAddress ||= nwk.state === "no-source" || aps.state === "no-source";
    if ((nwk.key === undefined || nwkKey !== 0) && (aps.key === undefined || apsKey !== 0)) return false;
    // The outer layer was counted when it first opened.
    if (nwkKey !== 0 && nwk.key !== undefined) nwk.key.nwkFrames--;
    this.#revision++;
    return this.#keepAndLearn(packet);
  }

  /** One object, filled again by the next call. A `sink` with a shallow depth leaves the deeper layers unread. */
  packet(number: number, sink?: Sink): Packet {
    const frame = this.#store.frame(number);
    const { keys } = this.knowledge.keyring;
    const decrypted = this.#decrypted;
    decrypted.start = frame.plainStart;
    decrypted.nwkKey = frame.nwkKey === 0 ? undefined : keys[frame.nwkKey - 1];
    decrypted.apsKey = frame.apsKey === 0 ? undefined : keys[frame.apsKey - 1];
    return this.#dissector.dissect(frame, number, decrypted, sink);
  }

  tree(number: number, revealSecrets = false): TreeNode[] {
    const sink = new TreeSink(revealSecrets);
    return [...this.annotations.commentsOn(number).map(commentNode), ...sink.tree(this.packet(number, sink))];
  }

  /** The frame as it was captured. One object, filled again by the next call here or to `packet`. */
  frame(number: number): StoredFrame {
    const frame = this.#store.frame(number);
    frame.droppedBefore = this.droppedBefore.size === 0 ? 0 : (this.droppedBefore.get(number) ?? 0);
    return frame;
  }

  /** The `buffer` and the `plainStart` of `frame`, for a caller that wants nothing else. */
  bytesOf(number: number): Uint8Array {
    return this.#store.pageOf(number).bytes;
  }

  plainStartOf(number: number): number {
    return this.#store.pageOf(number).plainStartOf(this.#store.rowOf(number));
  }

  /** Whether two frames were captured with the same bytes. It fills no shared object. */
  haveSameBytes(a: number, b: number): boolean {
    const [first, second] = [a, b].map((number) => this.#store.pageOf(number).captured(this.#store.rowOf(number)));
    return first.length === second.length && first.every((byte, at) => byte === second[at]);
  }

  /** False when a frame is sure to have nothing above NWK, which is known with no dissecting. */
  hasUpperLayers(number: number): boolean {
    return this.#store.pageOf(number).hasUpperLayers(this.#store.rowOf(number));
  }

  /** Also answers for the frame just before the first one held, if there was one. */
  timeOf(number: number): number {
    return number < this.#store.first ? this.#timeBeforeFirst : this.#store.timeOf(number);
  }

  /** Lets go of the frames held, keeping what was learnt from them, so that a stream of any length fits in memory. */
  release(next = this.count + 1): void {
    if (this.count >= this.first) this.#timeBeforeFirst = next === 1 ? Number.NaN : this.timeOf(this.count);
    this.#store.clear(next);
    this.droppedBefore.clear();
    this.undecrypted.length = this.securedFrames = this.zclFrames = this.exportedFrames = 0;
  }

  /** The name that the user gave a device here, or else in their gateway. */
  givenNameOf(node: Node): string | undefined {
    return this.deviceNames.get(nameKey(node)) ?? node.listing?.name ?? node.loggedName;
  }

  /** The same for a device of which only the IEEE address is known. */
  givenNameAt(ieee: string): string | undefined {
    return this.deviceNames.get(ieee) ?? this.knowledge.deviceLists.listingOf(ieee)?.name;
  }

  /** The user's name for a device, else its model. Safe to print. */
  nameOf(node: Node): string | undefined {
    const name = this.givenNameOf(node) ?? node.model;
    return name === undefined ? undefined : printable(name);
  }

  /** The same, but a coordinator with no name is called that. */
  nameOrRoleOf(node: Node): string | undefined {
    return this.nameOf(node) ?? (node.address === COORDINATOR ? "coordinator" : undefined);
  }

  /** The same, for showing: it says which network's coordinator, where that is in doubt. */
  displayNameOf(node: Node): string | undefined {
    const name = this.nameOrRoleOf(node);
    return this.namesNetworks && node.address === COORDINATOR ? `${name} of ${hex16(node.pan)}` : name;
  }

  /** `Kitchen lamp (0x1a2b)`, or the address alone: its latest, unless another is given. */
  labelOf(node: Node, address = node.address): string {
    const name = this.displayNameOf(node);
    return name === undefined ? hex16(address) : `${name} (${hex16(address)})`;
  }
}

/** What a device's name is kept under, from one capture to the next. */
export const nameKey = (node: Node): string => node.ieee ?? `${hex16(node.pan)}/${hex16(node.address)}`;
