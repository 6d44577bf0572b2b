// Rules that a device's attribute values must keep. Each is judged on raw values, and only on values that were heard.

import { ClusterId } from "../../../dissectors/ids.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { AttributeValue, AttributeValues } from "../../devices/attribute-values.ts";
import type { FindingKind } from "../../findings/finding.ts";
import { NetworkFinding } from "../finding-kinds.ts";

/** An attribute as it stood in one frame. */
export interface Witness {
  attribute: AttributeValue;
  frame: number;
}

export interface Breach {
  kind: FindingKind;
  /** `{0}`, `{1}`… stand for the witnesses, each as its name and value. The first is the one at fault. */
  text: string;
  witnesses: Witness[];
}

const MEASUREMENTS: number[] = [
  ClusterId.illuminance,
  ClusterId.temperature,
  ClusterId.pressure,
  ClusterId.flow,
  ClusterId.humidity,
];
const BATTERY_PERCENTAGE = 0x0021;

export const lastWitness = (attribute: AttributeValue): Witness => ({ attribute, frame: attribute.frame });

/** Declared limits do not change, so the extremes of the whole capture are held against them. */
export function* rangeBreaches(values: AttributeValues): Iterable<Breach> {
  const kind = NetworkFinding.outOfRange;
  for (const attribute of values.all()) {
    const { endpoint, cluster, id, lowest, highest } = attribute;
    if (attribute.manufacturer !== ABSENT) continue;
    const [low, high] = [lowest, highest].map(({ frame }) => ({ attribute, frame }));
    const isOverFull =
      (cluster === ClusterId.humidity && id === 0 && highest.raw > 10_000) ||
      (cluster === ClusterId.powerConfiguration && id === BATTERY_PERCENTAGE && highest.raw > 200);
    if (isOverFull) yield { kind, text: "{0} is more than 100 %", witnesses: [high] };
    if (isOverFull || id !== 0 || !MEASUREMENTS.includes(cluster)) continue;
    const [min, max] = [1, 2].map((limit) => values.numeric(endpoint, cluster, limit));
    // Firmware that declares no range often gives 0 for both.
    if (min && max ? min.raw >= max.raw : (min ?? max)?.raw === 0) continue;
    const isTooDarkToMeasure = cluster === ClusterId.illuminance && lowest.raw === 0;
    if (min && lowest.raw < min.raw && !isTooDarkToMeasure)
      yield { kind, text: "{0} is below its {1}", witnesses: [low, lastWitness(min)] };
    if (max && highest.raw > max.raw) yield { kind, text: "{0} is above its {1}", witnesses: [high, lastWitness(max)] };
  }
}

/** A rule on values that change, which holds only among values of one moment. */
export interface MomentRule {
  kind: FindingKind;
  /** The attributes that it needs, in the order of `text` and `isBroken`. The first two must have been heard together. */
  ids: number[];
  text: string;
  isBroken(...raws: number[]): boolean;
  /** Set when the second attribute is a constant of the product, and so may have been heard at any time. */
  againstConstant?: true;
}

const Thermostat = {
  absMinHeat: 0x03,
  absMaxHeat: 0x04,
  absMinCool: 0x05,
  absMaxCool: 0x06,
  cooling: 0x11,
  heating: 0x12,
  unoccupiedCooling: 0x13,
  unoccupiedHeating: 0x14,
  minHeat: 0x15,
  maxHeat: 0x16,
  minCool: 0x17,
  maxCool: 0x18,
  deadBand: 0x19,
  controlSequence: 0x1b,
  systemMode: 0x1c,
} as const;

const { setpoints, clusterRule } = NetworkFinding;

function limits(id: number, min: number, max: number, againstConstant?: true): MomentRule[] {
  return [
    {
      kind: setpoints,
      ids: [id, min],
      text: "{0} is below its {1}",
      isBroken: (value, limit) => value < limit,
      againstConstant,
    },
    {
      kind: setpoints,
      ids: [id, max],
      text: "{0} is above its {1}",
      isBroken: (value, limit) => limit !== 0 && value > limit,
      againstConstant,
    },
  ];
}

/** The dead band is in tenths of a degree, and setpoints in hundredths. */
const deadBand = (cooling: number, heating: number): MomentRule => ({
  kind: setpoints,
  ids: [cooling, heating, Thermostat.deadBand],
  text: "{0} does not exceed {1} by its {2}",
  isBroken: (cool, heat, band) => cool - heat < 10 * band,
});

const rising = (lower: number): MomentRule => ({
  kind: clusterRule,
  ids: [lower + 1, lower],
  text: "{0} is below {1}, though the thresholds must rise",
  // 0 switches a threshold off.
  isBroken: (upper, low) => upper !== 0 && upper < low,
});

const COOL_ONLY = [0, 1];
const HEAT_ONLY = [2, 3];
const COOLING_MODES = [3, 6];
const HEATING_MODES = [4, 5];

export const MOMENT_RULES = new Map<number, MomentRule[]>([
  [
    ClusterId.thermostat,
    [
      deadBand(Thermostat.cooling, Thermostat.heating),
      deadBand(Thermostat.unoccupiedCooling, Thermostat.unoccupiedHeating),
      ...[Thermostat.heating, Thermostat.unoccupiedHeating].flatMap((id) =>
        limits(id, Thermostat.minHeat, Thermostat.maxHeat),
      ),
      ...[Thermostat.cooling, Thermostat.unoccupiedCooling].flatMap((id) =>
        limits(id, Thermostat.minCool, Thermostat.maxCool),
      ),
      ...[Thermostat.heating, Thermostat.minHeat, Thermostat.maxHeat].flatMap((id) =>
        limits(id, Thermostat.absMinHeat, Thermostat.absMaxHeat, true),
      ),
      ...[Thermostat.cooling, Thermostat.minCool, Thermostat.maxCool].flatMap((id) =>
        limits(id, Thermostat.absMinCool, Thermostat.absMaxCool, true),
      ),
      {
        kind: setpoints,
        ids: [Thermostat.systemMode, Thermostat.controlSequence],
        text: "{0} is ruled out by its {1}",
        isBroken: (mode, sequence) =>
          (COOL_ONLY.includes(sequence) && HEATING_MODES.includes(mode)) ||
          (HEAT_ONLY.includes(sequence) && COOLING_MODES.includes(mode)),
      },
    ],
  ],
  // The battery's voltage thresholds, then its percentage thresholds.
  [ClusterId.powerConfiguration, [0x36, 0x37, 0x38, 0x3a, 0x3b, 0x3c].map(rising)],
  [
    ClusterId.time,
    [
      {
        kind: clusterRule,
        ids: [0x01],
        text: "{0} is not allowed: a master is never synchronised",
        isBroken: (status) => (status & 3) === 3,
      },
    ],
  ],
  [
    ClusterId.binaryInput,
    [
      {
        kind: clusterRule,
        ids: [0x6f, 0x51],
        text: "{0} does not mirror {1}",
        isBroken: (flags, outOfService) => ((flags >> 3) & 1) !== outOfService,
      },
      {
        kind: clusterRule,
        ids: [0x6f, 0x67],
        text: "{0} does not mirror {1}",
        isBroken: (flags, reliability) => Boolean(flags & 2) !== Boolean(reliability),
      },
    ],
  ],
  [
    ClusterId.colourControl,
    [
      {
        kind: clusterRule,
        ids: [0x400a],
        text: "{0} is not allowed: a colour loop needs enhanced hue, which needs hue and saturation",
        isBroken: (capabilities) => (capabilities & 6) === 4 || (capabilities & 3) === 2,
      },
    ],
  ],
]);

/** A thermostat that only heats or only cools keeps a dummy for the other setpoint. */
export function isExcused(rule: MomentRule, values: AttributeValues, endpoint: number): boolean {
  const sequence = values.numeric(endpoint, ClusterId.thermostat, Thermostat.controlSequence)?.raw ?? ABSENT;
  const [id] = rule.ids;
  if (rule.kind !== setpoints || id === Thermostat.systemMode) return false;
  const isOfCooling = [Thermostat.cooling, Thermostat.unoccupiedCooling, Thermostat.minCool, Thermostat.maxCool].some(
    (one) => one === id,
  );
  if (HEAT_ONLY.includes(sequence)) return isOfCooling;
  return COOL_ONLY.includes(sequence) && (!isOfCooling || rule.ids.includes(Thermostat.deadBand));
}
