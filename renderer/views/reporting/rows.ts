import { bisector, sum } from "d3";
import type { DeviceOutline, Shape } from "../../../main/api/reporting/series-outline.ts";

const DEVICE_HEIGHT = 21;
const HEIGHTS: Record<Shape, number> = { single: 36, states: 42, quantity: 48, configured: 60 };
const MOST_STRETCH: Record<Shape, number> = { single: 1, states: 1.8, quantity: 3.4, configured: 2.8 };
const COLOURS = ["var(--series-1)", "var(--series-3)", "var(--series-2)", "var(--series-5)"];

/** A device's heading, or one of its series. */
export interface Row {
  /** Holds while the capture grows. */
  key: string;
  owner: DeviceOutline;
  series: number | undefined;
  colour: string;
  top: number;
  height: number;
}

const deviceKey = ({ device }: DeviceOutline): string => `device-${device.id}`;

/** A few rows are stretched to fill `room`. */
export function layOutRows(devices: DeviceOutline[], folded: ReadonlySet<string>, room: number): Row[] {
  const shapes = devices.flatMap((owner) => (folded.has(deviceKey(owner)) ? [] : owner.shapes));
  const heightOf = (wanted: (shape: Shape) => boolean): number => sum(shapes.filter(wanted), (shape) => HEIGHTS[shape]);
  const spare = room - devices.length * DEVICE_HEIGHT - heightOf((shape) => shape === "single");
  const stretch = Math.max(1, spare / (heightOf((shape) => shape !== "single") || 1));
  const rows: Row[] = [];
  let top = 0;
  for (const [index, owner] of devices.entries()) {
    const add = (key: string, series: number | undefined, height: number): void => {
      rows.push({ key, owner, series, colour: COLOURS[index % COLOURS.length], top, height });
      top += height;
    };
    add(deviceKey(owner), undefined, DEVICE_HEIGHT);
    if (folded.has(deviceKey(owner))) continue;
    for (const [place, series] of owner.series.entries()) {
      const shape = owner.shapes[place];
      add(`series-${series}`, series, Math.floor(HEIGHTS[shape] * Math.min(stretch, MOST_STRETCH[shape])));
    }
  }
  return rows;
}

export const seriesIn = ({ owner, series }: Row): number[] => (series === undefined ? owner.series : [series]);

export const bottomOf = ({ top, height }: Row): number => top + height;

/** The index of the row at this height; the number of rows below the last. */
export const rowIndexAt = (rows: Row[], y: number): number => bisector(bottomOf).right(rows, y);
