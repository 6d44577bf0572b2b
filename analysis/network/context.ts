import type { Devices } from "../devices/devices.ts";
import type { Procedure } from "../procedures/procedure.ts";
import type { Capture } from "../store/capture.ts";
import type { SteadyClock } from "../store/clock.ts";

/** What the parts of the network's analysis share. */
export interface NetworkContext {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly devices: Devices;
  /** Every procedure, in the order in which they were recognised. */
  readonly recognised: Procedure[];
}

/** Whether a PAN carries 802.15.4 that is not Zigbee. */
export const isForeign = ({ capture, devices }: NetworkContext, pan: number): boolean =>
  capture.knowledge.networks.isForeign(pan) || devices.hasForeignBeacons(pan);
