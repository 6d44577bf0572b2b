import { COORDINATOR } from "../../../dissectors/ids.ts";
import type { DeviceName } from "../../../main/api/device-name.ts";

export const laneKey = ({ id, name, address }: DeviceName): string => `${id ?? `${name} ${address}`}`;

/**
 * Every device in sight gets a lane, and the busiest of the others while there is `room`. A network may have more
 * devices than fit, so a newcomer takes over a lane that is out of use, and the rest stay where they were `before`.
 */
export function assignLanes(
  before: DeviceName[],
  inSight: DeviceName[],
  busiest: DeviceName[],
  room: number,
): DeviceName[] {
  const needed = new Map(inSight.map((device) => [laneKey(device), device]));
  const spare = new Map(busiest.map((device) => [laneKey(device), device]));
  const known = new Map([...spare, ...needed]);
  const kept = new Set(needed.keys());
  for (const key of [...before.map(laneKey), ...spare.keys()]) if (kept.size < room && known.has(key)) kept.add(key);

  const placed = new Set(before.map(laneKey));
  const newcomers = [...known.keys()].filter((key) => kept.has(key) && !placed.has(key));
  const keys = [...placed].flatMap((key) => (kept.has(key) ? key : (newcomers.shift() ?? [])));
  const lanes = [...keys, ...newcomers].map((key) => known.get(key) as DeviceName);
  // Most arrows begin or end at the coordinator, so their labels line up when it stands first.
  return lanes.sort((a, b) => Number(isCoordinator(b)) - Number(isCoordinator(a)));
}

const isCoordinator = ({ id, address }: DeviceName): boolean => id !== undefined && Number(address) === COORDINATOR;
