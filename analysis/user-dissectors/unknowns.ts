// What a capture holds that no definition explains.

import type { DataTypeName } from "../../dissectors/define.ts";
import { COORDINATOR } from "../../dissectors/ids.ts";
import { dataTypeWithId } from "../../dissectors/layout/data-types.ts";
import { childOf, type Item, numberOf, recordsOf, walk } from "../../dissectors/layout/item.ts";
import { describe } from "../../dissectors/layout/meaning.ts";
import { hexOf } from "../../dissectors/notation.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import { SENT_BY_HOLDER } from "../../dissectors/zcl/general-commands.ts";

export type TableName = "attributes" | "clientAttributes" | "toServer" | "toClient";

export interface UnknownPart {
  /** Undefined for a command, and for an attribute that was only asked for. */
  type: DataTypeName | undefined;
  /** A few of its values, or for a command its payloads in hex. */
  examples: Set<string>;
}

/** The frames that one definition would be for. */
export interface Dialect {
  cluster: number;
  clusterName: string | undefined;
  manufacturer: number | undefined;
  /** With no manufacturer code to go by, the names of the device tell whose a known cluster's oddities are. */
  model: string | undefined;
  deviceManufacturer: string | undefined;
}

export interface Unknown extends Dialect {
  firstFrame: number;
  frames: number;
  tables: Record<TableName, Map<number, UnknownPart>>;
}

const MOST_EXAMPLES = 4;
const MOST_PARTS = 256;
const MOST_DIALECTS = 200;

export function dialectOf(packet: Packet): Dialect {
  const { nwk, aps, zcl } = packet;
  const hasCode = zcl.manufacturer !== ABSENT;
  const device =
    hasCode || zcl.clusterName === undefined
      ? undefined
      : packet.node(
          nwk.source === COORDINATOR || (!zcl.toClient && nwk.destination !== COORDINATOR)
            ? nwk.destination
            : nwk.source,
        );
  return {
    cluster: aps.cluster,
    clusterName: zcl.clusterName,
    manufacturer: hasCode ? zcl.manufacturer : undefined,
    model: device?.model,
    deviceManufacturer: device?.manufacturerName,
  };
}

const keyOf = ({ cluster, manufacturer, model, deviceManufacturer }: Dialect): string =>
  JSON.stringify([cluster, manufacturer, model, deviceManufacturer]);

const nothingUnknown = (dialect: Dialect, firstFrame: number): Unknown => ({
  ...dialect,
  firstFrame,
  frames: 0,
  tables: { attributes: new Map(), clientAttributes: new Map(), toServer: new Map(), toClient: new Map() },
});

type Found = [table: TableName, id: number, type: DataTypeName | undefined, example: string | undefined];

function unknownsIn(packet: Packet): Found[] {
  const { zcl } = packet;
  if (zcl.clusterSpecific && (packet.command === undefined || zcl.guessedVendor !== undefined)) {
    const payload = hexOf(packet.reassembled ?? packet.bytes, packet.bodyStart, packet.bodyEnd);
    return [[zcl.toClient ? "toClient" : "toServer", zcl.command, undefined, payload]];
  }
  const found: Found[] = [];
  if (zcl.clusterSpecific) {
    walk(packet.body(), (item) => {
      if (item.entry !== undefined && item.shape.label === `DP${item.entry}`)
        found.push(["attributes", item.entry, item.type?.name, describe(item)]);
    });
    return found;
  }
  const table = SENT_BY_HOLDER.has(zcl.command) === zcl.toClient ? "attributes" : "clientAttributes";
  for (const record of recordsOf(packet.body(), "attributes")) {
    const id: Item | undefined = childOf(record, "id");
    if (id === undefined || (id.name !== undefined && id.guessedVendor === undefined)) continue;
    const value = childOf(record, "value");
    const type = dataTypeWithId(numberOf(record, "type") ?? ABSENT)?.name;
    found.push([table, id.raw as number, type, value && describe(value)]);
  }
  return found;
}

export class Unknowns {
  readonly #dialects = new Map<string, Unknown>();

  hear(packet: Packet): void {
    if (packet.protocol !== "zcl" || packet.zcl.command === ABSENT || !packet.sound) return;
    const found = unknownsIn(packet);
    if (found.length === 0) return;
    const dialect = dialectOf(packet);
    const unknown = this.of(dialect, packet.number);
    if (this.#dialects.size < MOST_DIALECTS) this.#dialects.set(keyOf(dialect), unknown);
    unknown.frames++;
    for (const [name, id, type, example] of found) {
      const table = unknown.tables[name];
      const part = table.get(id) ?? { type, examples: new Set<string>() };
      if (table.size < MOST_PARTS) table.set(id, part);
      part.type ??= type;
      if (example !== undefined && part.examples.size < MOST_EXAMPLES) part.examples.add(example);
    }
  }

  /** With empty tables if all was understood. */
  of(dialect: Dialect, frame: number): Unknown {
    return this.#dialects.get(keyOf(dialect)) ?? nothingUnknown(dialect, frame);
  }

  /** The most often heard first. */
  get all(): Unknown[] {
    return [...this.#dialects.values()].sort((a, b) => b.frames - a.frames);
  }
}
