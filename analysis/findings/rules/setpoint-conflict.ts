import { ClusterId, ThermostatAttribute } from "../../../dissectors/ids.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { AttributeValues } from "../../devices/attribute-values.ts";
import type { FindingKind, Rule } from "../rule.ts";
import type { Constraint } from "../value-constraints.ts";
import { checkConstraints } from "../value-constraints.ts";

const SETPOINT_CONFLICT: FindingKind = {
  code: "setpoint-conflict",
  title: "A thermostat's settings contradict each other",
  severity: "warning",
  cause: "Its firmware does not enforce its own limits or dead band.",
  cure: "Write setpoints that keep to them, since the thermostat will not.",
};

function limits(id: number, min: number, max: number, againstConstant?: true): Constraint[] {
  return [
    {
      ids: [id, min],
      text: "{0} is below its {1}",
      isBroken: (value, limit) => value < limit,
      againstConstant,
    },
    {
      ids: [id, max],
      text: "{0} is above its {1}",
      isBroken: (value, limit) => limit !== 0 && value > limit,
      againstConstant,
    },
  ];
}

/** The dead band is in tenths of a degree, and setpoints in hundredths. */
const deadBand = (cooling: number, heating: number): Constraint => ({
  ids: [cooling, heating, ThermostatAttribute.deadBand],
  text: "{0} does not exceed {1} by its {2}",
  isBroken: (cool, heat, band) => cool - heat < 10 * band,
});

const COOL_ONLY = [0, 1];
const HEAT_ONLY = [2, 3];
const COOLING_MODES = [3, 6];
const HEATING_MODES = [4, 5];

const CONSTRAINTS = new Map<number, Constraint[]>([
  [
    ClusterId.thermostat,
    [
      deadBand(ThermostatAttribute.cooling, ThermostatAttribute.heating),
      deadBand(ThermostatAttribute.unoccupiedCooling, ThermostatAttribute.unoccupiedHeating),
      ...[ThermostatAttribute.heating, ThermostatAttribute.unoccupiedHeating].flatMap((id) =>
        limits(id, ThermostatAttribute.minHeat, ThermostatAttribute.maxHeat),
      ),
      ...[ThermostatAttribute.cooling, ThermostatAttribute.unoccupiedCooling].flatMap((id) =>
        limits(id, ThermostatAttribute.minCool, ThermostatAttribute.maxCool),
      ),
      ...[ThermostatAttribute.heating, ThermostatAttribute.minHeat, ThermostatAttribute.maxHeat].flatMap((id) =>
        limits(id, ThermostatAttribute.absMinHeat, ThermostatAttribute.absMaxHeat, true),
      ),
      ...[ThermostatAttribute.cooling, ThermostatAttribute.minCool, ThermostatAttribute.maxCool].flatMap((id) =>
        limits(id, ThermostatAttribute.absMinCool, ThermostatAttribute.absMaxCool, true),
      ),
      {
        ids: [ThermostatAttribute.systemMode, ThermostatAttribute.controlSequence],
        text: "{0} is ruled out by its {1}",
        isBroken: (mode, sequence) =>
          (COOL_ONLY.includes(sequence) && HEATING_MODES.includes(mode)) ||
          (HEAT_ONLY.includes(sequence) && COOLING_MODES.includes(mode)),
      },
    ],
  ],
]);

/** A thermostat that only heats or only cools keeps a dummy for the other setpoint. */
function isExcused(constraint: Constraint, values: AttributeValues, endpoint: number): boolean {
  const sequence = values.numeric(endpoint, ClusterId.thermostat, ThermostatAttribute.controlSequence)?.raw ?? ABSENT;
  const [id] = constraint.ids;
  if (id === ThermostatAttribute.systemMode) return false;
  const isOfCooling = [
    ThermostatAttribute.cooling,
    ThermostatAttribute.unoccupiedCooling,
    ThermostatAttribute.minCool,
    ThermostatAttribute.maxCool,
  ].some((one) => one === id);
  if (HEAT_ONLY.includes(sequence)) return isOfCooling;
  return COOL_ONLY.includes(sequence) && (!isOfCooling || constraint.ids.includes(ThermostatAttribute.deadBand));
}

export default {
  topic: "values",
  kinds: [SETPOINT_CONFLICT],
  start: (facts) => checkConstraints(facts, SETPOINT_CONFLICT, CONSTRAINTS, isExcused),
} satisfies Rule;
