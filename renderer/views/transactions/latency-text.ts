import { describeDuration } from "../../../dissectors/notation.ts";

export const latencyText = (milliseconds: number | undefined): string =>
  milliseconds === undefined ? "" : describeDuration(milliseconds / 1000);
