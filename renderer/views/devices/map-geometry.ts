// Where things go on the screen, once the layout has placed the devices.
import { extent, least } from "d3";
import type { MapDevice } from "../../../main/api/devices/device-map.ts";
import type { Size } from "../../components/use-size.ts";
import type { Layout, Point } from "./map-layout.ts";

export interface PlacedDevice extends MapDevice, Point {}

export interface MapLabel extends Point {
  device: PlacedDevice;
  name: string | undefined;
  anchor: "start" | "middle" | "end";
}

const MARGIN = { x: 60, y: 34 };
/** A few devices are not flung into the corners. */
const MOST_SCALE = 3.2;
const MOST_STRETCH = 2.4;
const LONGEST_NAME = 22;
const MOST_LABELS = 300;
const [LETTER_WIDTH, LINE_HEIGHT, CELL] = [6.2, 12, 4];

/** Fills the pane with the devices that have a place. */
export function fitted(devices: MapDevice[], layout: Layout, { width, height }: Size): PlacedDevice[] {
  const [left = 0, right = 0] = extent(layout.values(), ({ x }) => x);
  const [top = 0, bottom = 0] = extent(layout.values(), ({ y }) => y);
  const across = Math.min(MOST_SCALE * 1.5, Math.max(1, width - 2 * MARGIN.x) / (right - left));
  const down = Math.min(MOST_SCALE, Math.max(1, height - 2 * MARGIN.y) / (bottom - top));
  const [scaleX, scaleY] = [Math.min(across, down * MOST_STRETCH), Math.min(down, across * MOST_STRETCH)];
  return devices.flatMap((device) => {
    const place = layout.get(device.id);
    if (!place) return [];
    const x = width / 2 + (place.x - (left + right) / 2) * scaleX;
    return { ...device, x, y: height / 2 + (place.y - (top + bottom) / 2) * scaleY };
  });
}

export const isWithin = ({ x, y }: Point, { width, height }: Size, margin = 0): boolean =>
  x >= margin && x <= width - margin && y >= margin && y <= height - margin;

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The nearest device that lies that way, counting a step to the side double. */
export function neighbourTowards(devices: PlacedDevice[], from: Point, way: Point): PlacedDevice | undefined {
  const ahead = ({ x, y }: Point): number => (x - from.x) * way.x + (y - from.y) * way.y;
  const aside = ({ x, y }: Point): number => Math.abs((x - from.x) * way.y - (y - from.y) * way.x);
  return least(
    devices.filter((device) => ahead(device) > 0),
    (device) => ahead(device) + 2 * aside(device),
  );
}

/** Which parts of the pane are taken, in small squares. */
class Room {
  readonly #columns: number;
  readonly #size: Size;
  readonly #taken: Uint8Array;

  constructor(size: Size) {
    this.#size = size;
    this.#columns = Math.ceil(size.width / CELL) + 1;
    this.#taken = new Uint8Array(this.#columns * (Math.ceil(size.height / CELL) + 1));
  }

  #cells(x: number, y: number, width: number, height: number): number[] {
    const cells: number[] = [];
    for (let row = Math.round(y / CELL); row < Math.round((y + height) / CELL); row++)
      for (let column = Math.round(x / CELL); column < Math.round((x + width) / CELL); column++)
        cells.push(row * this.#columns + column);
    return cells;
  }

  isFree(x: number, y: number, width: number, height: number): boolean {
    const isInside = isWithin({ x, y }, this.#size) && isWithin({ x: x + width, y: y + height }, this.#size);
    return isInside && this.#cells(x, y, width, height).every((cell) => !this.#taken[cell]);
  }

  take(x: number, y: number, width: number, height: number): void {
    for (const cell of this.#cells(x, y, width, height)) this.#taken[cell] = 1;
  }
}

const shortened = (name: string): string => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

/**
 * Labels as many of `wanted` as fit without covering each other or one of `obstacles`, the first first. Each goes on
 * the side that faces away from its uplink, if there is room there.
 */
export function labelsFor(wanted: PlacedDevice[], obstacles: PlacedDevice[], size: Size, reach: number): MapLabel[] {
  const room = new Room(size);
  for (const { x, y } of obstacles) room.take(x - reach / 2, y - reach / 2, reach, reach);
  const places = new Map(obstacles.map((device) => [device.id, device]));
  const labels: MapLabel[] = [];
  for (const device of wanted.slice(0, MOST_LABELS)) {
    const name = device.name && shortened(device.name);
    const width = LETTER_WIDTH * Math.max(name?.length ?? 0, device.address.length + 1);
    const height = LINE_HEIGHT * (name ? 2 : 1);
    const { x, y } = device;
    const uplink = places.get(device.uplink ?? -1) ?? { x, y: y - 1 };
    const sides = [
      { anchor: "middle", x, y: y + reach, left: x - width / 2, away: y - uplink.y },
      { anchor: "start", x: x + reach + 2, y: y - height / 2, left: x + reach + 2, away: x - uplink.x },
      { anchor: "end", x: x - reach - 2, y: y - height / 2, left: x - reach - 2 - width, away: uplink.x - x },
      { anchor: "middle", x, y: y - reach - height, left: x - width / 2, away: uplink.y - y },
    ] as const;
    const side = [...sides]
      .sort((a, b) => b.away - a.away)
      .find((each) => room.isFree(each.left, each.y, width, height));
    if (!side) continue;
    room.take(side.left - 2, side.y, width + 4, height);
    labels.push({ device, name, anchor: side.anchor, x: side.x, y: side.y });
  }
  return labels;
}
