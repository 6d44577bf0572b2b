import { BUILT_IN_CLUSTERS } from "../../../dissectors/zcl/built-in.ts";

const FIRST_VENDOR_CLUSTER = 0x8000;

export const STANDARD_CLUSTERS = BUILT_IN_CLUSTERS.map(({ load }) => load()).filter(
  ({ id, vendor }) => !vendor && id < FIRST_VENDOR_CLUSTER,
);
