import type { Capture } from "../capture.ts";
import type { SteadyClock } from "./clock.ts";
import type { Devices } from "./devices/devices.ts";
import type { Story } from "./procedures/story.ts";

/** What the parts of the network's analysis share. */
export interface NetworkContext {
  readonly capture: Capture;
  readonly clock: SteadyClock;
  readonly devices: Devices;
  /** Every procedure, in the order in which they were recognised. */
  readonly stories: Story[];
}
