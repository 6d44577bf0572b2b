// A network, as one thing across changes of its PAN id, channel and key.
import { firstWhere } from "../../dissectors/binary-search.ts";
import { ABSENT } from "../../dissectors/packet.ts";

/** What a device must have right to be heard by its network. `key` is the network key's sequence number. */
export type Setting = "pan" | "channel" | "key";

/** The network took a new value for a setting. */
export interface Move {
  setting: Setting;
  from: number;
  to: number;
  /** The first frame under the new value, or the one that ordered it; and its time on the steady clock. */
  frame: number;
  at: number;
}

/** The beacons that gave this network's PAN id with one extended PAN id. */
export interface BeaconSource {
  /** Undefined for beacons that are not Zigbee's. */
  extendedPan: string | undefined;
  frames: number[];
  /** How many came from an address that a member of the network uses. */
  fromMembers: number;
}

/** Routers do not all switch at once: nwkNetworkBroadcastDeliveryTime is 9 s. */
export const SWITCHING_S = 10;
/** Some sniffers put a good FCS on a damaged frame, so a new value counts from this many frames on. */
const CONFIRMING_FRAMES = 2;

export class Network {
  /** The first PAN id, which its nodes carry. */
  readonly id: number;
  /** ABSENT while unknown. */
  readonly current: Record<Setting, number> = { pan: ABSENT, channel: ABSENT, key: ABSENT };
  readonly moves: Move[] = [];
  readonly beacons = new Map<string | undefined, BeaconSource>();
  /** Its frames, with their MAC acks; its NWK frames; and those of them whose payload can be read. */
  frames = 0;
  nwkFrames = 0;
  readableFrames = 0;
  /** Those that cannot be read because the capture holds only their start. */
  cutFrames = 0;
  /** Whether a key opens it, or it has no security at all. */
  isOpened = false;
  /** It is known from a gateway's log, and its PAN id is made up. */
  isLogged = false;
  #announcedExtendedPan: string | undefined = undefined;
  #likeliestBeacons: BeaconSource | undefined = undefined;
  readonly #movesOf: Record<Setting, Move[]> = { pan: [], channel: [], key: [] };
  /** By setting and value: the latest move away from it. */
  readonly #movesFrom = new Map<string, Move>();
  readonly #unconfirmed: Partial<Record<Setting, Move & { frames: number }>> = {};

  constructor(id: number) {
    this.id = id;
  }

  get pan(): number {
    return this.current.pan === ABSENT ? this.id : this.current.pan;
  }

  get formerPans(): number[] {
    const left = this.moves.flatMap(({ setting, from }) => (setting === "pan" && from !== this.pan ? from : []));
    return [...new Set(left)];
  }

  hasHad(pan: number): boolean {
    return pan === this.pan || this.formerPans.includes(pan);
  }

  /** What its own commands say; else what most beacons from its members do. */
  get extendedPan(): string | undefined {
    const beacons = this.#likeliestBeacons;
    const isTelling = beacons !== undefined && (beacons.fromMembers > 0 || this.nwkFrames === 0);
    return this.#announcedExtendedPan ?? (isTelling ? beacons.extendedPan : undefined);
  }

  set extendedPan(announced: string | undefined) {
    this.#announcedExtendedPan = announced ?? this.#announcedExtendedPan;
  }

  /** Whether a beacon with this extended PAN id is known to be another network's. */
  isForeign(extendedPan: string | undefined): boolean {
    return this.extendedPan !== undefined && extendedPan !== undefined && extendedPan !== this.extendedPan;
  }

  lastMoveBefore(setting: Setting, frame: number): Move | undefined {
    const moves = this.#movesOf[setting];
    return moves[firstWhere(0, moves.length, (index) => moves[index].frame >= frame) - 1];
  }

  hearBeacon(extendedPan: string | undefined, frame: number, isFromMember: boolean): void {
    const source = this.beacons.get(extendedPan) ?? { extendedPan, frames: [], fromMembers: 0 };
    this.beacons.set(extendedPan, source);
    source.frames.push(frame);
    if (isFromMember) source.fromMembers++;
    const best = this.#likeliestBeacons;
    const lead = best && (source.fromMembers - best.fromMembers || source.frames.length - best.frames.length);
    if (extendedPan !== undefined && (lead === undefined || lead > 0)) this.#likeliestBeacons = source;
  }

  /**
   * Takes in a frame with another value than the current one. Returns the move that its sender has missed, if any.
   * Any router can take the network to a new value, but only the coordinator back to an old one.
   */
  hearOther(
    setting: Setting,
    value: number,
    frame: number,
    at: number,
    sender: "coordinator" | "router" | "child",
  ): Move | undefined {
    if (this.current[setting] === ABSENT) {
      this.current[setting] = value;
      return undefined;
    }
    const missed = this.#movesFrom.get(`${setting} ${value}`);
    if (missed !== undefined && at - missed.at <= SWITCHING_S) return undefined;
    if (missed !== undefined && sender !== "coordinator") return missed;
    if (sender === "child") return undefined;
    const earlier = this.#unconfirmed[setting];
    const move =
      earlier?.to === value ? earlier : { setting, from: this.current[setting], to: value, frame, at, frames: 0 };
    this.#unconfirmed[setting] = move;
    if (++move.frames >= CONFIRMING_FRAMES) this.move(setting, value, move.frame, move.at);
    return undefined;
  }

  move(setting: Setting, to: number, frame: number, at: number): void {
    if (to === this.current[setting]) return;
    const move = { setting, from: this.current[setting], to, frame, at };
    this.moves.push(move);
    this.#movesOf[setting].push(move);
    this.#movesFrom.set(`${setting} ${move.from}`, move);
    this.current[setting] = to;
    this.#unconfirmed[setting] = undefined;
  }
}
