import { type Bytes, bytes, eui64, u16 } from "./bytes.ts";
import { Child, type ChildHabits } from "./child.ts";
import type { BootCounter, Device, DeviceOptions } from "./device.ts";
import { type Attribute, Hub, POWER, TEMPERATURE } from "./hub.ts";
import { announce, switchKey } from "./joining.ts";
import type { Loss, NetworkOptions } from "./mesh.ts";
import { SyntheticNetwork } from "./network.ts";
import { Timeline } from "./timeline.ts";

export interface SimulationOptions extends NetworkOptions {
  /** The share of frames that the sniffer misses, from 0 to 1. */
  missedShare?: number;
}

/** Seconds between the commands that it gets, or the reports that it sends; 0 for none. */
interface Use extends DeviceOptions {
  period?: number;
}

const LINK_STATUS_PERIOD_S = 15;
const MANY_TO_ONE_PERIOD_S = 60;
/** nwkNetworkBroadcastDeliveryTime: a change takes effect this long after it is announced. */
const DELIVERY_S = 9;
/** macTransactionPersistenceTime. */
const HOLD_S = 7.68;
/** nwkcRouteDiscoveryTime: a router has one search under way at a time. */
const DISCOVERY_S = 10;
const LINK_FAILURE = 0x02;
const TRANSACTION_EXPIRY = 0x06;

/**
 * A network that runs by itself, and whose devices react to what a scenario does to it.
 *
 *     const home = new Simulation({ seed: 7, missedShare: 0.1 });
 *     const lamp = home.lamp();
 *     home.run(300).switchOff(lamp).run(120).switchOn(lamp).run(300); // home.net.frames
 */
export class Simulation {
  readonly net: SyntheticNetwork;
  readonly hub: Device;
  readonly timeline: Timeline;
  private readonly talk: Hub;
  private readonly children = new Map<Device, Child>();
  private readonly lastDiscovery = new Map<Device, number>();
  private readonly lastComplaint = new Map<Device, number>();
  private updates = 0;

  constructor(options: SimulationOptions = {}) {
    const net = new SyntheticNetwork(options);
    this.net = net;
    this.hub = net.coordinator;
    this.talk = new Hub(net);
    this.timeline = new Timeline(net);
    net.air.missedShare = options.missedShare ?? 0;
    net.onLoss = (loss) => this.reactTo(loss);
    this.whileRunning(this.hub, LINK_STATUS_PERIOD_S, () => this.talk.linkStatus(this.hub));
    this.whileRunning(this.hub, MANY_TO_ONE_PERIOD_S, () => this.requestRoute(this.hub, 0xfffc));
  }

  run(seconds: number): this {
    const end = this.timeline.elapsed + seconds;
    while (this.timeline.step(end));
    this.net.wait(Math.max(0, end - this.timeline.elapsed));
    return this;
  }

  /** A router that the hub switches. */
  lamp({ period = 30, ...options }: Use = {}): Device {
    const lamp = this.router(options);
    if (period > 0) this.command(lamp, period);
    return lamp;
  }

  /** A router that reports its load. */
  plug({ period = 30, ...options }: Use = {}): Device {
    return this.reporting(this.router(options), POWER, period);
  }

  /** A sleeping end device that reports its temperature. */
  sensor(options: Use & Partial<ChildHabits> = {}): Device {
    const { period = 60, pollPeriod = 7, search = "rejoin", roams = false } = options;
    const sensor = this.net.endDevice({ linkKey: this.secret(), ...options });
    this.children.set(sensor, new Child(this.net, this.timeline, sensor, { pollPeriod, search, roams }));
    return this.reporting(sensor, TEMPERATURE, period);
  }

  /** From now on the hub sends it a command every so many seconds. */
  command(device: Device, period: number): this {
    this.whileRunning(this.hub, period, () => this.talk.command(device, 0x0006, this.net.air.below(2)));
    return this;
  }

  switchOff(...devices: Device[]): this {
    for (const device of devices) device.isOn = false;
    return this;
  }

  /** Of a device that is on, this is a restart. */
  switchOn(device: Device, counter?: BootCounter): this {
    device.boot(counter);
    if (device.role === "router") announce(this.net, device);
    this.children.get(device)?.startSearch();
    return this;
  }

  /** Frames between the two fail by this chance, in either direction. */
  weakenLink(a: Device, b: Device, loss: number): this {
    a.lossTo.set(b, loss);
    b.lossTo.set(a, loss);
    return this;
  }

  /** Another network's router answers a scan under this network's PAN id. */
  foreignBeacon(): this {
    const stranger = this.net.stranger();
    const header = bytes("00 80", this.net.air.below(256), u16(this.net.pan), u16(stranger.address), "ff 0f 00 00");
    this.net.raw(bytes(header, "00 22 8c", stranger.ieeeOnAir, "ff ff ff 00"), { from: stranger });
    return this;
  }

  /** A foreign beacon makes the hub change the PAN id. With no `reporter`, the hub heard it itself. */
  changePan(pan: number, { reporter, ignoredBy = [] }: { reporter?: Device; ignoredBy?: Device[] } = {}): this {
    const { net, hub } = this.foreignBeacon();
    const extendedPan = eui64(net.extendedPan);
    if (reporter) net.wait(0.05).nwkCommand(reporter, hub, bytes("09 01", extendedPan, u16(net.pan)));
    net.wait(0.05).nwkCommand(hub, 0xffff, bytes("0a 01", extendedPan, ++this.updates, u16(pan)));
    const unaware = this.unaware(ignoredBy);
    this.run(DELIVERY_S);
    for (const device of unaware) device.stale.pan ??= net.pan;
    net.pan = pan;
    return this;
  }

  /** The sniffer stays on its channel. */
  changeChannel(channel: number, { ignoredBy = [] }: { ignoredBy?: Device[] } = {}): this {
    const { net, hub } = this;
    const mask = bytes(u16((1 << channel) & 0xffff), u16((1 << channel) >>> 16));
    net.zdp(hub, 0xfffd, 0x0038, bytes(hub.next("zdp"), mask, 0xfe, ++this.updates));
    const unaware = this.unaware(ignoredBy);
    this.run(DELIVERY_S);
    for (const device of net.devices) if (!unaware.includes(device)) device.channel = channel;
    return this;
  }

  changeKey(key: Bytes, { ignoredBy = [] }: { ignoredBy?: Device[] } = {}): this {
    const { net } = this;
    const old = { key: net.key, keySequence: net.keySequence };
    const unaware = this.unaware(ignoredBy);
    switchKey(net, key);
    for (const device of unaware) device.stale = { ...old, ...device.stale };
    return this;
  }

  /** For so many seconds it keeps asking everyone for the address of a device that nobody has. */
  storm(device: Device, seconds: number, period = 3): this {
    const { net, timeline } = this;
    const sought = net.stranger().ieeeOnAir;
    const ask = (): unknown => net.zdp(device, 0xfffd, 0x0000, bytes(device.next("zdp"), sought, "00 00"));
    timeline.every(period, ask, timeline.elapsed + seconds);
    return this;
  }

  /** For so many seconds the sniffer does not hear these devices. */
  fade(devices: Device[], seconds: number): this {
    for (const device of devices) device.heard = false;
    this.run(seconds);
    for (const device of devices) device.heard = true;
    return this;
  }

  /** For so many seconds the sniffer hears nothing. */
  pause(seconds: number): this {
    this.net.air.deaf = true;
    this.run(seconds).net.air.deaf = false;
    return this;
  }

  private router(options: DeviceOptions): Device {
    const router = this.net.router({ linkKey: this.secret(), ...options });
    this.whileRunning(router, LINK_STATUS_PERIOD_S, () => this.talk.linkStatus(router));
    return router;
  }

  /** With a link key of its own for each device, a rejoin does not give the network key away. */
  private secret(): Buffer {
    return Buffer.from(Array.from({ length: 16 }, () => this.net.air.below(256)));
  }

  private reporting(device: Device, attribute: Attribute, period: number): Device {
    if (period === 0) return device;
    let value = 2000;
    this.talk.bind(device, attribute.cluster);
    this.talk.configure(device, attribute, { min: 1, max: period, change: 1 });
    this.whileRunning(device, period, () => this.talk.report(device, attribute, ++value));
    return device;
  }

  private whileRunning(device: Device, period: number, happen: () => void): void {
    this.timeline.every(period, () => {
      if (device.isOn && !this.children.get(device)?.isSearching) happen();
    });
  }

  /** Those that do not hear the hub's broadcast, or do not act on it. */
  private unaware(ignoring: Device[]): Device[] {
    const { net, hub } = this;
    const isReached = (device: Device): boolean => device.ancestry.every((on) => net.areInTouch(hub, on));
    return net.devices.filter((device) => device.sleepy || ignoring.includes(device) || !isReached(device));
  }

  /** A relay tells the source, and a source that routes looks for another way. */
  private reactTo({ path, hop, reason }: Loss): void {
    const { net, timeline } = this;
    const [source, relay, destination] = [path[0], path[hop], path[path.length - 1]];
    if (reason === "key") return;
    const isExpired = reason === "expired";
    timeline.at(timeline.elapsed + (isExpired ? HOLD_S : 0.05), () => {
      if (relay !== source && !source.sleepy && this.isDue(this.lastComplaint, relay)) {
        const status = isExpired ? TRANSACTION_EXPIRY : LINK_FAILURE;
        net.nwkCommand(relay, source, bytes(0x03, status, u16(destination.address)));
      }
      const router = source.sleepy ? path[1] : source;
      const hasSent = router === source || hop > 0;
      if (!isExpired && hasSent && this.isDue(this.lastDiscovery, router))
        this.requestRoute(router, destination.address);
    });
  }

  private isDue(last: Map<Device, number>, device: Device): boolean {
    if (this.net.now - (last.get(device) ?? 0) < DISCOVERY_S) return false;
    last.set(device, this.net.now);
    return true;
  }

  private requestRoute(router: Device, address: number): void {
    const options = address === 0xfffc ? 0x08 : 0x00;
    this.net.nwkCommand(router, 0xfffc, bytes(0x01, options, this.net.air.below(256), u16(address), 0));
  }
}
