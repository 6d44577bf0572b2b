// Makes one frame of all the lines about one message. Four lines of Zigbee2MQTT, for instance:
//
//   ZCL command 0x00124b…/1 genOnOff.on(…)      a new entry, with an IEEE address and no sequence number
//   AF - dataRequest - {"dstaddr":4369,…}       the same one: it gains its bytes, a short address and a tag
//   AF - dataConfirm - {"status":205,…}         that tag found no route
//   Publish … to 'Lamp' failed: ZCL command …   the same failure again, and the device's name
//
// So entries are held back a while, and longer while their date is ambiguous or their device has no short address.
import { type Delivery, isFailure } from "../frame.ts";
import { Entry } from "./entry.ts";
import { detached } from "./fields.ts";
import {
  COORDINATOR,
  FIRST_BROADCAST,
  type LineKind,
  type LoggedMessage,
  type Peer,
  type Transcript,
} from "./message.ts";
import { hasShort, type Roster } from "./roster.ts";
import type { LogClock } from "./times.ts";
import { areBytes, fits, isSound, isZdp } from "./wrap.ts";

/** How far apart two layers' lines about one message may be; and two printings of one failure. */
const ECHO_WINDOW_S = 10;
const SAME_FAILURE_WINDOW_S = 2;
/** Z-Stack's five attempts, each with a route discovery and a timeout, take nearly this long. */
const OUTCOME_WINDOW_S = 120;
/** The same in entries, for busy logs and those with no times. */
const ECHO_WINDOW_ENTRIES = 32;
const OUTCOME_WINDOW_ENTRIES = 256;
const MOST_HELD_ENTRIES = 30_000;

const isNamed = (peer: Peer): boolean => hasShort(peer) || peer.ieee !== undefined || peer.name !== undefined;
const isToMany = ({ incoming, group, broadcast, peer }: LoggedMessage): boolean =>
  !incoming && (group !== undefined || broadcast !== undefined || (peer.short ?? 0) >= FIRST_BROADCAST);

export class HeldTranscript implements Transcript {
  /** The kind of line being read. */
  kind: LineKind | undefined;
  readonly #clock: LogClock;
  readonly #roster: Roster;
  readonly #push: (entry: Entry, isReplyLogged: boolean) => void;
  /** Those before `#pushed` have been pushed, and are kept for a late word on them. */
  #entries: Entry[] = [];
  #pushed = 0;
  #nextSequence = 0;
  /** Whether the log has lines that show every message: by protocol, then by direction. */
  readonly #showsAll = [false, false, false, false];

  constructor(clock: LogClock, roster: Roster, push: (entry: Entry, isReplyLogged: boolean) => void) {
    this.#clock = clock;
    this.#roster = roster;
    this.#push = push;
  }

  get isHolding(): boolean {
    return this.#pushed < this.#entries.length;
  }

  message(message: LoggedMessage): boolean {
    if (!isSound(message)) return false;
    const entry = new Entry(message);
    if (!message.selective && entry.hasHeader) this.#showsAll[lineOf(message, message.incoming)] = true;
    return this.#take(entry);
  }

  content(incoming: boolean, bytes: ArrayLike<number> | undefined): boolean {
    if (!areBytes(bytes) || bytes.length === 0) return false;
    const entry = this.#recent(ECHO_WINDOW_S, ECHO_WINDOW_ENTRIES, ({ message }) => message.incoming === incoming).at(
      0,
    );
    if (entry === undefined || entry.hasHeader) return entry !== undefined;
    entry.payload = Array.from(bytes);
    this.#showsAll[lineOf(entry.message, incoming)] = true;
    this.#pair(entry);
    return true;
  }

  confirm(delivery: Delivery, sent: number | LoggedMessage): boolean {
    if (typeof sent === "number") {
      const entry = this.#latest((held) => held.message.tag === sent);
      if (entry?.delivery === "unstated") this.#settle(entry, delivery);
      // A failure of something that the log does not show has no one to be put down to.
      return entry !== undefined || !isFailure(delivery);
    }
    if (!isSound(sent) || !isNamed(sent.peer)) return false;
    const stated = new Entry(sent);
    const alike = this.#recent(OUTCOME_WINDOW_S, OUTCOME_WINDOW_ENTRIES, (held) => this.#isAbout(held, stated));
    const entry = alike.findLast((held) => held.delivery === "unstated");
    if (entry) this.#settle(entry, delivery);
    else if (isFailure(delivery)) this.#settle(this.#add(stated), delivery);
    return true;
  }

  conclude(delivery: Delivery, sent: LoggedMessage, source: string, reply?: LoggedMessage): boolean {
    if (!isSound(sent) || !isNamed(sent.peer) || (reply && !isSound(reply))) return false;
    this.#roster.learn(sent.peer);
    const stated = new Entry(sent);
    const now = this.#clock.time;
    let entry = this.#latest((held) => {
      const { concluded } = held;
      const isOpen = concluded
        ? now - concluded.time <= SAME_FAILURE_WINDOW_S && !concluded.sources.includes(source)
        : !held.isAnswered || !isFailure(delivery);
      return isOpen && this.#isAbout(held, stated);
    });
    entry?.absorb(stated);
    entry ??= this.#add(stated);
    entry.concluded ??= { time: now, sources: [] };
    entry.concluded.sources.push(detached(source));
    if (!isFailure(entry.delivery) || entry.delivery === "failed") this.#settle(entry, delivery);
    if (reply && !entry.isAnswered) {
      const answer = this.#add(new Entry(reply));
      answer.sequence = entry.sequence;
      answer.message.unnumbered = entry.message.unnumbered;
      entry.isAnswered = true;
    }
    return true;
  }

  networkCommand(from: Peer, bytes: number[]): boolean {
    if (!isNamed(from) || !areBytes(bytes) || !fits(from.short ?? COORDINATOR, 0xffff)) return false;
    const entry = new Entry({ incoming: true, peer: from, cluster: 0, payload: bytes, rebuilt: true });
    entry.isNetworkCommand = true;
    return this.#take(entry);
  }

  device(peer: Peer): boolean {
    this.#roster.learn(peer);
    return true;
  }

  /** Pushes the entries that no later line is likely to add to, or all of them. */
  release(all: boolean): void {
    const entries = this.#entries;
    const clock = this.#clock;
    for (; this.#pushed < entries.length; this.#pushed++) {
      const entry = entries[this.#pushed];
      const behind = entries.length - this.#pushed;
      if (!all && behind <= MOST_HELD_ENTRIES) {
        if (behind <= OUTCOME_WINDOW_ENTRIES || clock.isAmbiguous || !this.#roster.isAddressed(entry.message.peer))
          break;
      }
      clock.settle();
      entry.time = this.#timeOf(entry);
      entry.isPushed = true;
      this.#push(entry, this.#showsAll[lineOf(entry.message, !entry.message.incoming)]);
    }
    if (this.#pushed > 8 * OUTCOME_WINDOW_ENTRIES) {
      this.#entries = entries.slice(this.#pushed - OUTCOME_WINDOW_ENTRIES);
      this.#pushed = OUTCOME_WINDOW_ENTRIES;
    }
  }

  #timeOf(entry: Entry): number {
    return this.#clock.isMonthFirst ? entry.timeByMonthFirst : entry.time;
  }

  /** The entries that pass the test, the latest first. */
  #recent(seconds: number, count: number, test: (entry: Entry) => boolean, most = count): Entry[] {
    const entries = this.#entries;
    const found: Entry[] = [];
    for (let at = entries.length - 1; at >= Math.max(0, entries.length - count) && found.length < most; at--) {
      if (Math.abs(this.#clock.time - this.#timeOf(entries[at])) > seconds) break;
      if (test(entries[at])) found.push(entries[at]);
    }
    return found;
  }

  #latest(test: (entry: Entry) => boolean): Entry | undefined {
    return this.#recent(OUTCOME_WINDOW_S, OUTCOME_WINDOW_ENTRIES, test, 1).at(0);
  }

  #samePeer(one: LoggedMessage, other: LoggedMessage): boolean | undefined {
    if (isToMany(one) || isToMany(other)) return isToMany(one) && isToMany(other) && one.group === other.group;
    return this.#roster.isSame(one.peer, other.peer);
  }

  #isAbout(held: Entry, stated: Entry): boolean {
    return held.mayBe(stated) && this.#samePeer(held.message, stated.message) === true;
  }

  #take(entry: Entry): boolean {
    const kind = this.kind as LineKind;
    this.#roster.learn(entry.message.peer);
    const original = this.#originalOf(entry, kind);
    if (original) {
      const wasNumbered = original.isNumbered;
      original.absorb(entry);
      original.kinds.push(kind);
      if (!wasNumbered) this.#pair(original);
      return true;
    }
    this.#pair(entry);
    if (!isNamed(entry.message.peer)) return false;
    this.#add(entry).kinds.push(kind);
    return true;
  }

  /** The entry that another layer has made of the same message. Lines keep their order, so it is the oldest that fits. */
  #originalOf(entry: Entry, kind: LineKind): Entry | undefined {
    const { message } = entry;
    const alike = this.#recent(
      ECHO_WINDOW_S,
      ECHO_WINDOW_ENTRIES,
      (held) =>
        !held.kinds.includes(kind) &&
        held.concluded === undefined &&
        held.mayBe(entry) &&
        this.#samePeer(held.message, message) !== false,
    );
    if (alike.length === 0) return undefined;
    const isSurelyFromPeer = (held: Entry): boolean => this.#samePeer(held.message, message) === true;
    if (alike.length === 1 && isSurelyFromPeer(alike[0])) return alike[0];
    const body = entry.body.join();
    const equal = alike.filter((held) => held.body.join() === body);
    // One with no number is better matched by what it says, and failing that by having come just before.
    const sure = entry.isNumbered
      ? alike.findLast(isSurelyFromPeer)
      : (equal.findLast(isSurelyFromPeer) ?? alike.find(isSurelyFromPeer));
    if (sure) return sure;
    const likely = equal.length > 0 ? equal : alike.slice(0, 1);
    const original = likely[likely.length - 1];
    const isOnlyDevice = (equal.length > 0 ? equal : alike).every(
      (held) => held === original || this.#samePeer(held.message, original.message),
    );
    if (isOnlyDevice) this.#identify(original.message.peer, message.peer);
    else message.peer = {};
    return original;
  }

  #identify(one: Peer, other: Peer): void {
    this.#roster.learn({ short: one.short ?? other.short, ieee: one.ieee ?? other.ieee, name: one.name ?? other.name });
  }

  /** Finds what a reply answers, and gives the two one sequence number where the log leaves one out. */
  #pair(reply: Entry): void {
    const { message } = reply;
    const requests = this.#recent(ECHO_WINDOW_S * 3, ECHO_WINDOW_ENTRIES * 2, (held) => {
      if (held.isAnswered || !reply.suits(held) || isToMany(message) || isToMany(held.message)) return false;
      const isSame = this.#samePeer(held.message, message);
      if (held.isNumbered && reply.isNumbered) return held.sequence === reply.sequence && isSame !== false;
      return !isFailure(held.delivery) && (isSame ?? (!isNamed(message.peer) || reply.isNumbered));
    });
    const request = requests.at(-1);
    if (request === undefined) return;
    const isKnown = this.#samePeer(request.message, message) === true;
    if (!isKnown && requests.length > 1) return;
    if (!isNamed(message.peer)) {
      message.peer = request.message.peer;
      if (!isZdp(message)) message.cluster = request.message.cluster;
    } else if (!isKnown) {
      // What may have come unasked, and from anyone, does not say whose address it is.
      if (!request.isNumbered && !reply.isResponse) return;
      this.#identify(request.message.peer, message.peer);
    }
    request.isAnswered = true;
    if (!reply.isNumbered) reply.sequence = request.sequence;
    else if (!request.isNumbered && !request.isPushed) {
      request.sequence = reply.sequence;
      request.message.unnumbered = false;
    }
    reply.isPaired = true;
  }

  #add(entry: Entry): Entry {
    entry.time = this.#clock.time;
    entry.timeByMonthFirst = this.#clock.timeByMonthFirst;
    if (entry.message.unnumbered && !entry.isPaired) entry.sequence = this.#nextSequence++ & 0xff;
    entry.message.peer = this.#roster.keep(entry.message.peer);
    this.#entries.push(entry);
    return entry;
  }

  #settle(entry: Entry, delivery: Delivery): void {
    entry.delivery = delivery;
    if (!entry.isPushed || !isFailure(delivery)) return;
    // A log that is being followed live has shown the message already. It is shown again, with its failure.
    const again = this.#add(new Entry({ ...entry.message, payload: entry.payload }));
    again.delivery = delivery;
    again.concluded = entry.concluded;
  }
}

const lineOf = (message: LoggedMessage, incoming: boolean): number => (isZdp(message) ? 2 : 0) + (incoming ? 1 : 0);
