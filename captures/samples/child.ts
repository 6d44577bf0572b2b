import type { Device } from "./device.ts";
import { announce, beacon, beaconRequest, orphanNotification, realignment, rejoin, transportKey } from "./joining.ts";
import type { SyntheticNetwork } from "./network.ts";
import type { Timeline } from "./timeline.ts";

export interface ChildHabits {
  /** Seconds between polls. */
  pollPeriod: number;
  /** How it looks for a lost parent: with an orphan scan first, as Z-Stack does, or by a rejoin, as EmberZNet does. */
  search: "orphan" | "rejoin";
  /** Whether it takes another parent than the one that it had. */
  roams: boolean;
}

/** After so many frames in a row that fail, its parent is lost. */
const FAILURES = 3;
const POLL_RETRY_S = 1;
/** The wait between searches doubles from the first to the longest. */
const FIRST_SEARCH_WAIT_S = 5;
const LONGEST_SEARCH_WAIT_S = 900;
const SCAN_S = 0.14;

/** What a sleeping end device does by itself: it polls, and searches for a parent when it has lost its own. */
export class Child {
  /** While it has no parent it neither polls nor reports. */
  isSearching = false;
  private readonly net: SyntheticNetwork;
  private readonly timeline: Timeline;
  private readonly device: Device;
  private readonly habits: ChildHabits;
  private failures = 0;

  constructor(net: SyntheticNetwork, timeline: Timeline, device: Device, habits: ChildHabits) {
    this.net = net;
    this.timeline = timeline;
    this.device = device;
    this.habits = habits;
    timeline.every(habits.pollPeriod, () => this.poll());
  }

  /** It has booted, or given its parent up. */
  startSearch(): void {
    if (this.isSearching) return;
    this.isSearching = true;
    this.failures = 0;
    this.search(FIRST_SEARCH_WAIT_S);
  }

  private poll(): void {
    const { device, timeline } = this;
    if (!device.isOn || !device.isPolling || this.isSearching) return;
    const { loss } = this.net.poll(device);
    // Its parent acks polls under any key, so it is the lack of replies that it notices.
    const hasFailed = loss !== undefined || device.stale.key !== device.parent?.stale.key;
    this.failures = hasFailed ? this.failures + 1 : 0;
    if (this.failures >= FAILURES) this.startSearch();
    else if (loss) timeline.at(timeline.elapsed + POLL_RETRY_S, () => this.poll());
  }

  private search(wait: number): void {
    const { device, timeline } = this;
    if (!device.isOn || (this.habits.search === "orphan" && this.scanAsOrphan()) || this.scanAndRejoin())
      this.isSearching = false;
    else timeline.at(timeline.elapsed + wait, () => this.search(Math.min(2 * wait, LONGEST_SEARCH_WAIT_S)));
  }

  private scanAsOrphan(): boolean {
    const { net, device } = this;
    const { parent = net.coordinator } = device;
    orphanNotification(net, device);
    if (!parent.isOn || parent.channel !== device.channel || parent.stale.key !== device.stale.key) return false;
    device.stale.pan = parent.stale.pan;
    realignment(net, device);
    return true;
  }

  private scanAndRejoin(): boolean {
    const { net, device } = this;
    const routers = net.devices.filter(({ role, isOn }) => role !== "end-device" && isOn);
    beaconRequest(net, device);
    for (const router of routers) if (router.channel === device.channel) beacon(net, router, { permit: false });
    const parent = routers.find((router) => router === device.parent) ?? (this.habits.roams ? routers[0] : undefined);
    if (parent === undefined) return false;
    // It scans the other channels too.
    device.channel = parent.channel;
    device.stale.pan = parent.stale.pan;
    const needsKey = device.stale.key !== parent.stale.key;
    net.wait(SCAN_S);
    if (!net.carries(parent, device)) return false;
    rejoin(net, device, { parent, unsecured: needsKey });
    device.stale = { ...parent.stale };
    if (needsKey) transportKey(net, device);
    announce(net.wait(0.02), device);
    return true;
  }
}
