// One message of a log while later lines may still add to it, and how to tell that two lines are about the same one.
import { type Delivery, UNLOGGED_CLUSTER } from "../frame.ts";
import { General, ZclControl } from "./fields.ts";
import type { LineKind, LoggedMessage } from "./message.ts";
import { fits, isZdp } from "./wrap.ts";

const ZDP_RESPONSE = 0x8000;
/** By the id of a general command, that of its response. */
const RESPONSES: Record<number, number> = {
  0: 1,
  2: 4,
  3: 4,
  6: 7,
  8: 9,
  12: 13,
  14: 1,
  15: 16,
  17: 18,
  19: 20,
  21: 22,
};

const known = (one: number | undefined, other: number | undefined): number | undefined =>
  one === undefined || Number.isNaN(one) ? other : one;

export class Entry {
  readonly message: LoggedMessage;
  payload: number[];
  time = 0;
  timeByMonthFirst = 0;
  /** The kinds of line that have shown it. Another line of one of them is another message. */
  readonly kinds: LineKind[] = [];
  isNetworkCommand = false;
  isAnswered = false;
  /** It is a reply, and has its request's sequence number. */
  isPaired = false;
  isPushed = false;
  delivery: Delivery = "unstated";
  /** When the program gave its last word on it, and which of its parts have printed that. */
  concluded: { time: number; sources: string[] } | undefined = undefined;

  constructor(message: LoggedMessage) {
    const { incoming, peer, broadcast, group, sourceEndpoint, destinationEndpoint, cluster, profile } = message;
    const { payload = [], headerOnly, rebuilt, unnumbered, tag, lqi, rssi } = message;
    // A copy, so that all have one shape, whichever line they came from.
    this.message = {
      incoming,
      peer,
      broadcast,
      group,
      sourceEndpoint,
      destinationEndpoint,
      cluster,
      profile,
      payload: undefined,
      headerOnly,
      rebuilt,
      unnumbered,
      tag,
      lqi,
      rssi,
    };
    this.payload = Array.isArray(payload) ? payload : Array.from(payload);
  }

  get #sequenceAt(): number {
    if (isZdp(this.message)) return 0;
    return this.payload[0] & ZclControl.manufacturer ? 3 : 1;
  }

  get hasHeader(): boolean {
    return this.payload.length > 0;
  }

  get sequence(): number {
    return this.payload[this.#sequenceAt];
  }

  set sequence(sequence: number) {
    if (this.#sequenceAt < this.payload.length) this.payload[this.#sequenceAt] = sequence;
  }

  get isNumbered(): boolean {
    return this.hasHeader && !this.message.unnumbered;
  }

  /** The id of its ZCL command, plus 256 for one of the cluster's own. 0 for ZDP. */
  get command(): number {
    if (isZdp(this.message)) return 0;
    return this.payload[this.#sequenceAt + 1] + 256 * (this.payload[0] & ZclControl.clusterSpecific);
  }

  get body(): number[] {
    return this.payload.slice(this.#sequenceAt + (isZdp(this.message) ? 1 : 2));
  }

  /** Whether it can only be a reply. A command of the cluster's own may as well be sent unasked. */
  get isResponse(): boolean {
    return this.command < 256;
  }

  get peerEndpoint(): number | undefined {
    return this.message.incoming ? this.message.sourceEndpoint : this.message.destinationEndpoint;
  }

  /** Bytes as they were beat fields rebuilt, which beat a header alone. */
  get #worth(): number {
    if (!this.hasHeader) return 0;
    if (this.message.headerOnly) return 1;
    return this.message.rebuilt ? (this.message.unnumbered ? 2 : 3) : 4;
  }

  /** Whether nothing but the peer, which is for the caller to compare, shows the two to be different messages. */
  mayBe(other: Entry): boolean {
    const [mine, theirs] = [this.message, other.message];
    if (mine.incoming !== theirs.incoming || this.isNetworkCommand !== other.isNetworkCommand) return false;
    if (this.isNetworkCommand) return this.payload.join() === other.payload.join();
    if (mine.cluster === UNLOGGED_CLUSTER || theirs.cluster === UNLOGGED_CLUSTER) return true;
    if (mine.cluster !== theirs.cluster || isZdp(mine) !== isZdp(theirs)) return false;
    const [one, another] = [this.peerEndpoint, other.peerEndpoint];
    if (one !== another && fits(one, 0xfe) && fits(another, 0xfe)) return false;
    if (!this.hasHeader || !other.hasHeader) return true;
    if (!Object.is(this.command, other.command)) return false;
    return !this.isNumbered || !other.isNumbered || this.sequence === other.sequence;
  }

  /** Whether it has the form of a reply to `request`, whatever their peers and sequence numbers. */
  suits(request: Entry): boolean {
    const [mine, theirs] = [this.message, request.message];
    if (mine.incoming === theirs.incoming || !this.hasHeader || !request.hasHeader) return false;
    if (this.isNetworkCommand || request.isNetworkCommand || isZdp(mine) !== isZdp(theirs)) return false;
    if (isZdp(mine)) return mine.cluster === theirs.cluster + ZDP_RESPONSE;
    if (mine.cluster !== theirs.cluster && mine.cluster !== UNLOGGED_CLUSTER) return false;
    if (this.command === General.defaultResponse)
      return (
        request.command !== General.defaultResponse &&
        (this.body[0] ?? request.command & 0xff) === (request.command & 0xff)
      );
    if (request.command < 256) return RESPONSES[request.command] === this.command;
    return this.command >= 256 && ((this.payload[0] ^ request.payload[0]) & ZclControl.toClient) !== 0;
  }

  /** Takes what another line knows better of the same message. */
  absorb(other: Entry): void {
    const [mine, theirs] = [this.message, other.message];
    const [better, worse] = other.#worth > this.#worth ? [other, this] : [this, other];
    const sequence = better.isNumbered || !worse.isNumbered ? undefined : worse.sequence;
    const { headerOnly, rebuilt, unnumbered } = better.message;
    mine.headerOnly = headerOnly;
    mine.rebuilt = rebuilt;
    mine.unnumbered = unnumbered && sequence === undefined;
    this.payload = better.payload;
    if (sequence !== undefined) this.sequence = sequence;
    if (mine.cluster === UNLOGGED_CLUSTER) mine.cluster = theirs.cluster;
    mine.sourceEndpoint = known(mine.sourceEndpoint, theirs.sourceEndpoint);
    mine.destinationEndpoint = known(mine.destinationEndpoint, theirs.destinationEndpoint);
    mine.profile = known(mine.profile, theirs.profile);
    mine.group ??= theirs.group;
    mine.broadcast ??= theirs.broadcast;
    mine.tag = known(mine.tag, theirs.tag);
    mine.lqi = known(mine.lqi, theirs.lqi);
    mine.rssi = known(mine.rssi, theirs.rssi);
    mine.peer = {
      short: mine.peer.short ?? theirs.peer.short,
      ieee: mine.peer.ieee ?? theirs.peer.ieee,
      name: mine.peer.name ?? theirs.peer.name,
    };
  }
}
