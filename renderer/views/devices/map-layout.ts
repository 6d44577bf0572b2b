import { forceLink, forceManyBody, forceSimulation, forceX, forceY, hierarchy, tree } from "d3";
import { addToGroup } from "../../../analysis/store/group-by.ts";

export interface Point {
  x: number;
  y: number;
}

/** A device's id, and that of the device that it talks through. */
export type Branch = [id: number, uplink: number | undefined];

export type Layout = Map<number, Point>;

interface Body extends Point {
  id: number;
}

const LINK_LENGTH = 30;
const STEPS = { afresh: 160, adjusting: 60 };

/** A tidy tree around the coordinator has no crossings, which forces alone would never undo. */
function radialTree(branches: Branch[]): Layout {
  const below = new Map<number | undefined, number[]>();
  for (const [id, uplink] of branches) addToGroup(below, uplink, id);
  const roots = below.get(undefined) ?? [];
  const root = hierarchy<number | undefined>(roots.length === 1 ? roots[0] : undefined, (id) => below.get(id));
  const placed = tree<number | undefined>().size([2 * Math.PI, LINK_LENGTH * Math.sqrt(branches.length)])(root);
  const layout: Layout = new Map();
  for (const { data: id, x: angle, y: radius } of placed)
    if (id !== undefined) layout.set(id, { x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
  return layout;
}

/** Spreads the devices evenly. While most of them have a place from `before`, they stay near it. */
export function layOut(branches: Branch[], before: Layout): Layout {
  const isAdjusting = branches.filter(([id]) => before.has(id)).length > 0.8 * branches.length;
  const start = isAdjusting ? before : radialTree(branches);
  const bodies = branches.map(([id, uplink]): Body => {
    const near = start.get(uplink ?? id) ?? { x: 0, y: 0 };
    return { id, ...(start.get(id) ?? { x: near.x + 5 * Math.cos(id), y: near.y + 5 * Math.sin(id) }) };
  });
  const links = branches.flatMap(([source, target]) => (target === undefined ? [] : { source, target }));
  const steps = isAdjusting ? STEPS.adjusting : STEPS.afresh;
  forceSimulation(bodies)
    .stop()
    .alpha(isAdjusting ? 0.3 : 0.6)
    .alphaDecay(1 - 0.01 ** (1 / steps))
    .force(
      "links",
      forceLink<Body, { source: number; target: number }>(links)
        .id(({ id }) => id)
        .distance(LINK_LENGTH)
        .strength(1)
        .iterations(3),
    )
    .force("apart", forceManyBody().strength(-90))
    .force("x", forceX().strength(0.05))
    .force("y", forceY().strength(0.05))
    .tick(steps);
  return new Map(bodies.map(({ id, x, y }) => [id, { x, y }]));
}
