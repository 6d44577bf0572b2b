import { describeDuration } from "../../../analysis/results/spread.ts";

export const latencyText = (milliseconds: number | undefined): string =>
  milliseconds === undefined ? "" : describeDuration(milliseconds / 1000);
