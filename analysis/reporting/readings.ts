import { ClusterId, COORDINATOR, General, IasZoneAttribute } from "../../dissectors/ids.ts";
import { childOf, type Item, walk } from "../../dissectors/layout/item.ts";
import type { Packet } from "../../dissectors/packet.ts";

export const POINT_SOURCES = ["report", "read", "notification", "datapoint"] as const;
export type PointSource = (typeof POINT_SOURCES)[number];

/** A value that a device gave of itself. */
export interface Reading {
  attribute: number;
  /** The tag, when the value is one of several packed into the attribute. */
  entry: number | undefined;
  name: string | undefined;
  source: PointSource;
  item: Item;
}

const NONE: Reading[] = [];

export function readingsOf(packet: Packet): Reading[] {
  const { zcl, command } = packet;
  if (command === undefined) return NONE;
  if (!zcl.clusterSpecific) {
    if (zcl.command === General.reportAttributes) return ofAttributes(packet.body(), "report");
    return zcl.command === General.readAttributesResponse ? ofAttributes(packet.body(), "read") : NONE;
  }
  if (packet.aps.cluster === ClusterId.iasZone) {
    const item = childOf(packet.body(), "zoneStatus");
    return item
      ? [{ attribute: IasZoneAttribute.zoneStatus, entry: undefined, name: "ZoneStatus", source: "notification", item }]
      : NONE;
  }
  // Datapoints that go the other way are wishes, not readings.
  const isFromDevice = zcl.toClient ? packet.nwk.source !== COORDINATOR : packet.nwk.destination === COORDINATOR;
  if (!isFromDevice || !command.shapes.some(({ codec }) => codec !== undefined)) return NONE;
  return entriesIn(packet.body()).map((item) => ({
    attribute: item.entry ?? 0,
    entry: undefined,
    name: item.shape.label,
    source: "datapoint",
    item,
  }));
}

function ofAttributes(body: Item[], source: PointSource): Reading[] {
  const readings: Reading[] = [];
  for (const { children } of childOf(body, "attributes")?.children ?? []) {
    const id = childOf(children, "id");
    const value = childOf(children, "value");
    if (id === undefined || value === undefined) continue;
    const attribute = id.raw as number;
    const entries = value.children === undefined ? undefined : entriesIn(value.children);
    if (!entries?.length) readings.push({ attribute, entry: undefined, name: id.name, source, item: value });
    else
      for (const item of entries) readings.push({ attribute, entry: item.entry, name: item.shape.label, source, item });
  }
  return readings;
}

function entriesIn(items: Item[]): Item[] {
  const entries: Item[] = [];
  walk(items, (item) => {
    if (item.entry !== undefined) entries.push(item);
  });
  return entries;
}
