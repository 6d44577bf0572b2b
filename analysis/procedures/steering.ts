import { MacCommand } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { isZigbeeBeacon } from "../../dissectors/mac/commands.ts";
import { counted, describeDuration, spellTimes } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { type DeviceRef, keyOf, senderOf } from "../devices/device-ref.ts";
import type { Join } from "./join.ts";
import type { ProcedureContext } from "./procedure.ts";
import { type Mark, Procedure, type ProcedureResult, STEP_WAIT_S } from "./procedure.ts";

const NO_LIMIT = 0xff;
const ASSOCIATION_PERMITTED = 0x8000;
const ROOM_FOR_END_DEVICES = 0x8000;
/** Beacon requests name no sender, so those this close together are taken as one search. */
const SCAN_GAP_S = 120;
/** A search no longer than this that ends in a join is told as part of the join. */
const BRIEF_SCAN_S = 30;

/** A beacon request names no sender, but its sequence number leads up to the sender's next. A scan of 16 channels, twice, takes this many. */
const SEQUENCE_STEPS = 34;
const REQUESTS_KEPT = 16;
/** A search is a joiner's when this share of its requests are. */
const OWN_SHARE = 0.8;

const STEERING_STEPS = {
  invoke: "EZ-mode invoked",
  permit: "Permit joining",
  beacon: "Beacon shows the network open",
  association: "A device asks to join",
  close: "Joining closed",
};

/** A time during which a network is open to new devices. */
export class OpenPeriod extends Procedure<keyof typeof STEERING_STEPS> {
  readonly kind = "steering";
  readonly steps = STEERING_STEPS;
  readonly title = "Network steering";
  closesAt = 0;
  hasNoLimit = false;
  latestPermit: Mark | undefined = undefined;
  readonly joiners = new Set<DeviceRef>();

  required(): (keyof typeof STEERING_STEPS)[] {
    return ["permit"];
  }

  result(): ProcedureResult {
    const { permit, close } = this.marks;
    if (permit === undefined)
      return { outcome: this.unfinished, summary: "It was told to open the network, and no permit joining was heard." };
    const joiners =
      this.joiners.size === 0
        ? "No device was heard to ask."
        : `${counted(this.joiners.size, "device")} asked to join.`;
    if (this.hasNoLimit && !close) {
      return {
        outcome: "complete",
        summary: `Opened the network with no time limit. ${joiners}`,
      };
    }
    const renewed = permit.tries > 1 ? `, in ${permit.tries} requests` : "";
    return {
      outcome: "complete",
      summary: `Opened the network for ${describeDuration(this.closesAt - permit.at)}${renewed}. ${joiners}`,
    };
  }
}

const SCAN_STEPS = {
  request: "Beacon request",
  beacon: "Beacon",
  open: "Beacon that permits joining",
  attempt: "Association or rejoin request",
};

/** A device looking for a network. */
export class Scan extends Procedure<keyof typeof SCAN_STEPS> {
  readonly kind = "scan";
  readonly steps = SCAN_STEPS;
  readonly title = "Network search";
  readonly routers = new Set<Node>();
  hasRoom = false;

  required(): (keyof typeof SCAN_STEPS)[] {
    return this.marks.attempt ? ["request", "beacon", "attempt"] : ["request", "beacon", "open", "attempt"];
  }

  result(): ProcedureResult {
    const requests = this.marks.request?.tries ?? 0;
    const asked =
      this.subject === undefined
        ? `Some device asked for beacons ${spellTimes(requests)}`
        : `Asked for beacons ${spellTimes(requests)}`;
    if (this.marks.attempt) return { outcome: "complete", summary: `${asked} before it chose a parent.` };
    const outcome = this.unfinished;
    if (!this.marks.beacon) return { outcome, summary: `${asked}, and no beacon was heard.` };
    const answered = `${asked}; ${counted(this.routers.size, "router")} answered`;
    if (!this.marks.open)
      return {
        outcome,
        summary: `${answered}, closed to joining. If you were pairing a device, open the network first.`,
      };
    if (this.hasRoom)
      return { outcome, summary: `${answered}, and the network was open, but no request to join was heard.` };
    return { outcome, summary: `${answered}, open to joining but with no room for an end device.` };
  }
}

/** What comes before a join: networks being opened, and devices searching. */
export class Steering {
  readonly #context: ProcedureContext;
  /** By PAN. */
  readonly #openings = new Map<number, OpenPeriod>();
  readonly #beacons = new Map<Node, Mark>();
  #scan: Scan | undefined;
  /** The latest beacon requests, and how many of the present search's before each came from the same radio. */
  #requests: { mark: Mark; sequence: number; run: number }[] = [];

  constructor(context: ProcedureContext) {
    this.#context = context;
  }

  hearInvoke(packet: Packet): void {
    const procedure = new OpenPeriod(this.#context, packet, packet.node(packet.nwk.destination));
    procedure.closesAt = procedure.began + STEP_WAIT_S;
    procedure.mark("invoke", packet);
    this.#openings.set(packet.pan, procedure);
  }

  hearPermitJoining(packet: Packet): void {
    const duration = numberOf(packet.body(), "duration");
    if (duration === undefined) return;
    const { now } = this.#context.clock;
    let procedure = this.#opening(packet.pan);
    if (duration === 0) procedure?.mark("close", packet);
    else {
      procedure ??= new OpenPeriod(this.#context, packet, packet.node(packet.nwk.source));
      procedure.mark("permit", packet);
      procedure.latestPermit = this.#markOf(packet);
      procedure.hasNoLimit = duration === NO_LIMIT;
      this.#openings.set(packet.pan, procedure);
    }
    if (procedure) procedure.closesAt = now + duration;
  }

  hearBeaconRequest(packet: Packet): void {
    if (this.#scan === undefined || this.#scan.silence > SCAN_GAP_S)
      this.#scan = new Scan(this.#context, packet, undefined);
    this.#scan.mark("request", packet);
    const { sequence } = packet.mac;
    const run = this.#scan.marks.request?.tries === 1 ? 1 : 1 + (this.#requestBefore(sequence)?.run ?? 0);
    this.#requests = [...this.#requests.slice(1 - REQUESTS_KEPT), { mark: this.#markOf(packet), sequence, run }];
  }

  hearBeacon(packet: Packet): void {
    const router = packet.node(packet.mac.source);
    if (!isZigbeeBeacon(packet.command) || router === undefined) return;
    this.#beacons.set(router, this.#markOf(packet));
    const body = packet.body();
    const isOpen = ((numberOf(body, "superframe") ?? 0) & ASSOCIATION_PERMITTED) !== 0;
    if (isOpen) this.#opening(packet.pan)?.mark("beacon", packet);
    const scan = this.#scan;
    if (scan === undefined || !this.#isRecent(this.#requests.at(-1)?.mark)) return;
    scan.routers.add(router);
    scan.mark("beacon", packet);
    if (!isOpen) return;
    scan.mark("open", packet);
    scan.hasRoom ||= ((numberOf(body, "stack") ?? 0) & ROOM_FOR_END_DEVICES) !== 0;
  }

  hearAssociation(packet: Packet, join: Join): void {
    const opening = this.#opening(packet.pan);
    if (opening === undefined || join.subject === undefined) return;
    opening.mark("association", packet);
    opening.joiners.add(keyOf(join.subject));
    join.marks.permit ??= opening.latestPermit;
  }

  /** Gives a join or rejoin the search that led to it. */
  addScan(procedure: Join, packet: Packet, parent: Node | undefined): void {
    const beacon = parent && this.#beacons.get(parent);
    const isFromJoiner =
      packet.mac.command === MacCommand.associationRequest ||
      senderOf(this.#context.capture, packet) === procedure.subject;
    const own = isFromJoiner ? this.#requestBefore(packet.mac.sequence) : undefined;
    const request = own?.mark;
    if (this.#isRecent(beacon)) procedure.marks.beacon = beacon;
    if (!this.#isRecent(request)) return;
    // A request after the beacon is somebody else's, or the same device's on its next round.
    if (request.frame < (procedure.marks.beacon?.frame ?? packet.number)) procedure.marks.beaconRequest = request;
    const scan = this.#scan;
    if (scan === undefined || (own?.run ?? 0) < OWN_SHARE * (scan.marks.request?.tries ?? 0)) return;
    scan.subject = procedure.subject;
    scan.mark("attempt", packet);
    scan.absorbed = scan.lastAt - scan.began <= BRIEF_SCAN_S;
    this.#scan = undefined;
  }

  /** The request that a radio which now uses this MAC sequence number sent last. */
  #requestBefore(sequence: number): { mark: Mark; run: number } | undefined {
    return this.#requests.findLast((request) => ((sequence - request.sequence - 1) & 0xff) < SEQUENCE_STEPS);
  }

  #opening(pan: number): OpenPeriod | undefined {
    const procedure = this.#openings.get(pan);
    if (procedure === undefined || procedure.marks.close) return undefined;
    return procedure.hasNoLimit || this.#context.clock.now <= procedure.closesAt + 1 ? procedure : undefined;
  }

  #markOf(packet: Packet): Mark {
    return { frame: packet.number, at: this.#context.clock.now, tries: 1, refused: false };
  }

  #isRecent(mark: Mark | undefined): mark is Mark {
    return mark !== undefined && this.#context.clock.now - mark.at < STEP_WAIT_S;
  }
}
