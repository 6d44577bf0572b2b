import { ClusterId, MacCommand, NwkCommand, Zdp } from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { ABSENT, ApsType, MacType, NwkType, type Packet } from "../../dissectors/packet.ts";
import type { Device } from "../devices/device.ts";
import { Devices } from "../devices/devices.ts";
import { SelfDescriptions } from "../devices/self-description.ts";
import type { Finding } from "../findings/finding.ts";
import { transferFindings } from "../findings/rules/ota-transfer.ts";
import type { Copy } from "../messages/folding.ts";
import { isForeign, type NetworkContext } from "../network/context.ts";
import { Contradictions } from "../network/health/contradictions.ts";
import { frequentRejoins } from "../network/health/frequent-rejoins.ts";
import { Health } from "../network/health/health.ts";
import { Image } from "../ota/image.ts";
import { type ImageReport, reportOn } from "../ota/image-report.ts";
import { Updates } from "../ota/updates.ts";
import { findingOf } from "../results/procedure-json.ts";
import type { Capture } from "../store/capture.ts";
import { SteadyClock } from "../store/clock.ts";
import { Alarms } from "./alarms.ts";
import { Enrolments } from "./enrolments.ts";
import { FindAndBinds } from "./find-and-bind.ts";
import { Joins } from "./joins.ts";
import { KeyChanges } from "./key-changes.ts";
import { Leaves } from "./leaves.ts";
import { NETWORK_REPORT, PanChanges } from "./pan-changes.ts";
import type { Procedure } from "./procedure.ts";
import { Steering } from "./steering.ts";
import { TimeService } from "./time-service.ts";
import { Touchlinks } from "./touchlink.ts";

const EZ_MODE_INVOKE = 0x02;
const INVOKES_STEERING = 0x02;
const INVOKES_FIND_AND_BIND = 0x04;

/** The devices of a capture and what they went through. It hands each frame to the parts that it concerns. */
export class Network implements NetworkContext {
  readonly capture: Capture;
  readonly clock = new SteadyClock();
  readonly devices = new Devices(this.clock);
  readonly recognised: Procedure[] = [];
  readonly updates = new Updates(this);

  readonly #descriptions = new SelfDescriptions(this.devices, this.clock);
  readonly #steering = new Steering(this);
  readonly #joins = new Joins(this, this.#steering);
  readonly #leaves = new Leaves(this, this.#joins);
  readonly #keyChanges = new KeyChanges(this);
  readonly #panChanges = new PanChanges(this);
  readonly #touchlinks = new Touchlinks(this);
  readonly #findAndBinds = new FindAndBinds(this);
  readonly #enrolments = new Enrolments(this);
  readonly #alarms = new Alarms(this);
  readonly #timeService = new TimeService(this);
  readonly #health = new Health(this);
  readonly #contradictions = new Contradictions(this);
  #images: Map<string, ImageReport> | undefined;

  constructor(capture: Capture) {
    this.capture = capture;
  }

  hear(packet: Packet, copy: Copy): void {
    const { mac, nwk, frame } = packet;
    this.clock.advance(frame.time);
    if (
      mac.type === MacType.ack ||
      copy === "damaged" ||
      !mac.present ||
      packet.protocol === "foreign" ||
      packet.protocol === "gp"
    )
      return;

    // The MIC that vouches for a frame with a bad FCS does not cover its MAC header.
    const hasTrueHop = frame.kind === "air" && frame.fcs !== "bad";
    const transmitter = hasTrueHop
      ? this.devices.hearTransmission(packet, copy === "mac-retry" && mac.ackRequest)
      : undefined;
    if (transmitter !== undefined && nwk.security.state === "opened" && copy !== "mac-retry") {
      this.#health.hearOpened(packet, transmitter);
      if (packet.pan === this.#panChanges.awaitedPan) this.#panChanges.hearOnAwaitedPan(packet);
      if (this.#keyChanges.awaited > 0) this.#keyChanges.hearSecured(packet);
    }
    if (copy !== "first" && copy !== "repeat") return;

    if (mac.type === MacType.beacon) this.#steering.hearBeacon(packet);
    else if (mac.command === MacCommand.beaconRequest) this.#steering.hearBeaconRequest(packet);
    else if (mac.type === MacType.command) {
      if (mac.command !== MacCommand.dataRequest && packet.command !== undefined) this.#joins.hearMacCommand(packet);
    } else if (nwk.type === NwkType.interPan) {
      if (packet.protocol === "zcl" && packet.aps.cluster === ClusterId.touchlink && packet.zcl.clusterSpecific)
        this.#touchlinks.hearCommand(packet);
    } else if (nwk.present) this.#hearMessage(packet, transmitter);
  }

  #hearMessage(packet: Packet, transmitter: Device | undefined): void {
    const source = this.devices.hearMessage(packet, transmitter);
    if (source === undefined) return;
    const { now } = this.clock;
    if (now <= this.#joins.watchUntil) this.#joins.hearMessage(packet);
    if (now <= this.#leaves.watchUntil) this.#leaves.hearMessage(packet);
    if (now <= this.#touchlinks.watchUntil) this.#touchlinks.hearMessage(packet);

    if (packet.protocol === "zcl") this.#hearZcl(packet, source);
    else if (packet.protocol === "zdp") this.#hearZdp(packet, source);
    else if (packet.nwk.command !== ABSENT) this.#hearNwkCommand(packet, source);
    else if (packet.aps.present && packet.aps.type === ApsType.command) {
      this.#joins.hearApsCommand(packet);
      this.#leaves.hearApsCommand(packet);
      this.#keyChanges.hearApsCommand(packet);
    }
  }

  #hearNwkCommand(packet: Packet, source: Device): void {
    switch (packet.nwk.command) {
      case NwkCommand.routeRequest:
      case NwkCommand.routeReply:
      case NwkCommand.linkStatus:
        return;
      case NwkCommand.routeRecord:
        source.routeRecordFrame = packet.number;
        return;
      case NwkCommand.networkStatus:
        this.#health.hearNetworkStatus(packet, source.node);
        return;
      case NwkCommand.leave:
        this.#leaves.hearNwkLeave(packet);
        return;
      case NETWORK_REPORT:
      case NwkCommand.networkUpdate:
        this.#panChanges.hearCommand(packet);
        return;
      default:
        this.#joins.hearNwkCommand(packet);
    }
  }

  #hearZdp(packet: Packet, source: Device): void {
    const { cluster } = packet.aps;
    const request = cluster & ~Zdp.response;
    this.#descriptions.hearZdp(packet, source);
    if (cluster === Zdp.announce) {
      if (!this.#touchlinks.hasJustBroughtIn(source.node)) this.#joins.hearAnnouncement(packet);
    } else if (cluster === Zdp.permitJoining) this.#steering.hearPermitJoining(packet);
    else if (request === Zdp.leave) this.#leaves.hearZdp(packet);
    else if (request === Zdp.endDeviceBind || this.clock.now <= this.#findAndBinds.watchUntil)
      this.#findAndBinds.hearZdp(packet);
  }

  #hearZcl(packet: Packet, source: Device): void {
    const { aps, zcl } = packet;
    if (packet.command === undefined) return;
    const hasNewValues = !zcl.clusterSpecific && this.#descriptions.hearGeneralCommand(packet, source);
    if (zcl.manufacturer !== ABSENT) return;
    if (hasNewValues) this.#contradictions.hearValues(packet, source);
    else if (zcl.clusterSpecific) this.#contradictions.hearCommand(packet, source);

    if (aps.cluster === ClusterId.ota) {
      this.updates.hear(packet);
      this.#images = undefined;
    } else if (aps.cluster === ClusterId.iasZone) {
      this.#enrolments.hear(packet);
      if (zcl.clusterSpecific && zcl.toClient && zcl.command === 0x00)
        this.#alarms.hearNotification(packet, source.node);
    } else if (zcl.clusterSpecific) this.#hearClusterCommand(packet, source);
    else if (aps.cluster === ClusterId.time) this.#timeService.hear(packet, source.node);
  }

  #hearClusterCommand(packet: Packet, source: Device): void {
    const { zcl } = packet;
    switch (packet.aps.cluster) {
      case ClusterId.identify: {
        const action = !zcl.toClient && zcl.command === EZ_MODE_INVOKE ? (numberOf(packet.body(), "action") ?? 0) : 0;
        if (action & INVOKES_STEERING) this.#steering.hearInvoke(packet);
        if (action & INVOKES_FIND_AND_BIND) this.#findAndBinds.hearInvoke(packet);
        this.#findAndBinds.hearIdentify(packet);
        return;
      }
      case ClusterId.groups:
        if (zcl.toClient) source.inventory.hearGroupsResponse(packet);
        this.#findAndBinds.hearGroups(packet);
        return;
      case ClusterId.scenes:
        if (zcl.toClient) source.inventory.hearScenesResponse(packet);
        return;
      case ClusterId.alarms:
      case ClusterId.iasAce:
      case ClusterId.iasWarningDevice:
        this.#alarms.hearCommand(packet);
    }
  }

  /** In the order in which they began. */
  get procedures(): Procedure[] {
    return this.recognised.filter(({ absorbed, pan }) => !absorbed && !isForeign(this, pan));
  }

  /** The firmware images of which something was heard, by key. */
  get images(): Map<string, ImageReport> {
    if (this.#images) return this.#images;
    const { updates } = this;
    this.#images = new Map();
    // One at a time, so that only one image's blocks are in memory.
    for (const key of new Set(updates.transfers.map(({ key }) => key))) {
      const [parts] = updates.gather(updates.transfers.filter((transfer) => transfer.key === key)).values();
      this.#images.set(key, reportOn(new Image(parts)));
    }
    return this.#images;
  }

  /** What is wrong with the network itself or with its devices' values, as opposed to one procedure. */
  *healthFindings(): Iterable<Finding> {
    yield* this.#health.findings();
    yield* this.#keyChanges.findings();
    yield* frequentRejoins(this);
    yield* this.#contradictions.findings();
  }

  *findings(): Iterable<Finding> {
    for (const procedure of this.procedures) {
      const finding = procedure.kind === "alarm" ? undefined : findingOf(this.capture, procedure);
      if (finding) yield finding;
    }
    yield* this.healthFindings();
    for (const transfer of this.updates.transfers) yield* transferFindings(this, transfer);
  }
}
