import {
  ClusterId,
  EzModeAction,
  IasZoneCommand,
  IdentifyCommand,
  MacCommand,
  NwkCommand,
  Zdp,
} from "../../dissectors/ids.ts";
import { numberOf } from "../../dissectors/layout/item.ts";
import { ABSENT, ApsType, MacType, NwkType, type Packet } from "../../dissectors/packet.ts";
import type { Device } from "../devices/device.ts";
import type { Senders } from "../devices/device-tracker.ts";
import type { Devices } from "../devices/devices.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";
import { Alarms } from "./alarms.ts";
import { Enrolments } from "./enrolments.ts";
import { FindAndBinds } from "./find-and-bind.ts";
import { GreenPowerCommissionings } from "./green-power.ts";
import { Joins } from "./joins.ts";
import { KeyChanges } from "./key-changes.ts";
import { Leaves } from "./leaves.ts";
import { PanChanges } from "./pan-changes.ts";
import type { Procedure, ProcedureContext } from "./procedure.ts";
import { Steering } from "./steering.ts";
import { TimeService } from "./time-service.ts";
import { Touchlinks } from "./touchlink.ts";

/** What the devices of a capture went through. It hands each frame to the trackers that it concerns. */
export class Procedures implements ProcedureContext {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly devices: Devices;
  readonly recognised: Procedure[] = [];

  readonly #steering = new Steering(this);
  readonly #joins = new Joins(this, this.#steering);
  readonly #leaves = new Leaves(this, this.#joins);
  readonly #keyChanges = new KeyChanges(this);
  readonly #panChanges = new PanChanges(this);
  readonly #touchlinks = new Touchlinks(this);
  readonly #greenPower = new GreenPowerCommissionings(this);
  readonly #findAndBinds = new FindAndBinds(this);
  readonly #enrolments = new Enrolments(this);
  readonly #alarms = new Alarms(this);
  readonly #timeService = new TimeService(this);

  constructor({ capture, clock, devices }: Omit<ProcedureContext, "recognised">) {
    this.capture = capture;
    this.clock = clock;
    this.devices = devices;
  }

  hear(packet: Packet, { isFirst, isApsRetry, authentic, source, greenPower }: Senders): void {
    const { mac, nwk } = packet;
    if (authentic !== undefined) {
      if (packet.pan === this.#panChanges.awaitedPan) this.#panChanges.hearOnAwaitedPan(packet);
      if (this.#keyChanges.awaited > 0) this.#keyChanges.hearSecured(packet);
    }
    if (greenPower !== undefined) this.#greenPower.hear(packet, greenPower);
    if (isApsRetry && packet.protocol === "zdp" && packet.aps.cluster === Zdp.leave) this.#leaves.hearRetry(packet);
    if (!isFirst) return;

    if (mac.type === MacType.beacon) this.#steering.hearBeacon(packet);
    else if (mac.command === MacCommand.beaconRequest) this.#steering.hearBeaconRequest(packet);
    else if (mac.type === MacType.command) {
      if (mac.command !== MacCommand.dataRequest && packet.command !== undefined) this.#joins.hearMacCommand(packet);
    } else if (nwk.type === NwkType.interPan) {
      if (packet.protocol === "zcl" && packet.aps.cluster === ClusterId.touchlink && packet.zcl.clusterSpecific)
        this.#touchlinks.hearCommand(packet);
    } else if (source !== undefined) this.#hearMessage(packet, source);
  }

  #hearMessage(packet: Packet, source: Device): void {
    const { now } = this.clock;
    if (now <= this.#joins.watchUntil) this.#joins.hearMessage(packet);
    if (now <= this.#leaves.watchUntil) this.#leaves.hearMessage(packet);
    if (now <= this.#touchlinks.watchUntil) this.#touchlinks.hearMessage(packet);

    if (packet.protocol === "zcl") this.#hearZcl(packet, source);
    else if (packet.protocol === "zdp") this.#hearZdp(packet, source);
    else if (packet.nwk.command !== ABSENT) this.#hearNwkCommand(packet);
    else if (packet.aps.present && packet.aps.type === ApsType.command) {
      this.#joins.hearApsCommand(packet);
      this.#leaves.hearApsCommand(packet);
      this.#keyChanges.hearApsCommand(packet);
    }
  }

  #hearNwkCommand(packet: Packet): void {
    switch (packet.nwk.command) {
      case NwkCommand.routeRequest:
      case NwkCommand.routeReply:
      case NwkCommand.linkStatus:
      case NwkCommand.routeRecord:
      case NwkCommand.networkStatus:
        return;
      case NwkCommand.leave:
        this.#leaves.hearNwkLeave(packet);
        return;
      case NwkCommand.networkReport:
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
    if (cluster === Zdp.announce) {
      if (!this.#touchlinks.hasJustBroughtIn(source.node)) this.#joins.hearAnnouncement(packet);
    } else if (cluster === Zdp.permitJoining) this.#steering.hearPermitJoining(packet);
    else if (request === Zdp.leave) this.#leaves.hearZdp(packet);
    else if (request === Zdp.endDeviceBind || this.clock.now <= this.#findAndBinds.watchUntil)
      this.#findAndBinds.hearZdp(packet);
  }

  #hearZcl(packet: Packet, source: Device): void {
    const { aps, zcl } = packet;
    if (packet.command === undefined || zcl.manufacturer !== ABSENT) return;
    if (aps.cluster === ClusterId.iasZone) {
      this.#enrolments.hear(packet);
      if (zcl.clusterSpecific && zcl.toClient && zcl.command === IasZoneCommand.statusChange)
        this.#alarms.hearNotification(packet, source.node);
    } else if (zcl.clusterSpecific) this.#hearClusterCommand(packet);
    else if (aps.cluster === ClusterId.time) this.#timeService.hear(packet, source.node);
  }

  #hearClusterCommand(packet: Packet): void {
    const { zcl } = packet;
    switch (packet.aps.cluster) {
      case ClusterId.identify: {
        const action =
          !zcl.toClient && zcl.command === IdentifyCommand.ezModeInvoke ? (numberOf(packet.body(), "action") ?? 0) : 0;
        if (action & EzModeAction.steering) this.#steering.hearInvoke(packet);
        if (action & EzModeAction.findAndBind) this.#findAndBinds.hearInvoke(packet);
        this.#findAndBinds.hearIdentify(packet);
        return;
      }
      case ClusterId.groups:
        this.#findAndBinds.hearGroups(packet);
        return;
      case ClusterId.alarms:
      case ClusterId.iasAce:
      case ClusterId.iasWarningDevice:
        this.#alarms.hearCommand(packet);
    }
  }

  /** In the order in which they began. */
  get all(): Procedure[] {
    return this.recognised.filter(({ absorbed, pan }) => !absorbed && !this.devices.isForeign(pan));
  }
}
