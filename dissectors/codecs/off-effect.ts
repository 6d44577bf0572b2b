import type { Codec } from "../layout/codec.ts";
import { TYPE } from "../layout/data-types.ts";

/** By effect, then by variant. JN-UG-3077 section 10.7.2 gives the long fade as 4 s, and the ZCL as 12 s. */
const VARIANTS = [
  ["Fade out in 0.8 s", "No fade", "Dim by half in 0.8 s, then fade out in 12 s"],
  ["Brighten by a fifth in 0.5 s, then fade out in 1 s"],
];

/** What a variant of Off with Effect means depends on the effect before it. */
export const readOffEffectVariant: Codec = (body, into, key, shape) => {
  const item = body.readValue(into, key, shape, TYPE.uint8);
  item.name = VARIANTS[body.earlier({ field: "effectId" }) ?? -1]?.[item.raw as number];
};
