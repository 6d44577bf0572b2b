import { groupBy } from "../store/group-by.ts";
import type { DeviceProfile } from "./comparison-profile.ts";

export type MatchedBy = "ieee" | "address" | "model" | "role";

/** One side is empty for a device that only one capture has. Several devices of one model may stand as one. */
export interface Match {
  by: MatchedBy | undefined;
  before: DeviceProfile[];
  after: DeviceProfile[];
}

/** As an anonymised export makes them. They are numbered anew in each file, so two alike need not be one device. */
const PSEUDONYM = /^.{8}:00:00:00:.{5}$/;

const differInModel = (a: DeviceProfile, b: DeviceProfile): boolean =>
  a.model !== undefined && b.model !== undefined && a.model !== b.model;

interface Way {
  by: MatchedBy;
  keyOf(device: DeviceProfile): string | undefined;
  allows?(before: DeviceProfile[], after: DeviceProfile[], matched: Match[]): boolean;
}

/** The surest first. */
const WAYS: Way[] = [
  {
    by: "ieee",
    keyOf: ({ ieee }) => ieee,
    allows: ([a], [b]) => !(PSEUDONYM.test(a.ieee ?? "") && differInModel(a, b)),
  },
  { by: "address", keyOf: ({ place }) => place, allows: ([a], [b]) => !(a.ieee && b.ieee) && !differInModel(a, b) },
  // Tuya's makers share model names, and differ in the manufacturer's.
  { by: "model", keyOf: ({ model, manufacturer }) => model && `${manufacturer}\n${model}` },
  {
    by: "model",
    keyOf: ({ model }) => model,
    allows: (before, after) =>
      [before, after].some((side) => side.every(({ manufacturer }) => manufacturer === undefined)),
  },
  {
    by: "role",
    keyOf: ({ isCoordinator }) => (isCoordinator ? "coordinator" : undefined),
    // Every network has one, so something else must show that the two networks have to do with each other.
    allows: (before, after, matched) =>
      before.length === 1 && after.length === 1 && (matched.length > 0 || before[0].place === after[0].place),
  },
];

export function matchDevices(before: DeviceProfile[], after: DeviceProfile[]): Match[] {
  const matches: Match[] = [];
  const unmatched = [new Set(before), new Set(after)];
  for (const { by, keyOf, allows } of WAYS) {
    const [earlier, later] = unmatched.map((devices) => groupBy(devices, keyOf));
    for (const [key, ones] of earlier) {
      const others = key ? later.get(key) : undefined;
      if (others === undefined || allows?.(ones, others, matches) === false) continue;
      matches.push({ by, before: ones, after: others });
      for (const device of ones) unmatched[0].delete(device);
      for (const device of others) unmatched[1].delete(device);
    }
  }
  return [
    ...matches,
    ...Array.from(unmatched[0], (device): Match => ({ by: undefined, before: [device], after: [] })),
    ...Array.from(unmatched[1], (device): Match => ({ by: undefined, before: [], after: [device] })),
  ];
}
