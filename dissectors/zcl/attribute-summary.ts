import { General } from "../ids.ts";
import { childOf, type Item, numberOf } from "../layout/item.ts";
import { describe } from "../layout/meaning.ts";
import type { Command } from "../layout/shape.ts";
import { describeInterval, hex16 } from "../notation.ts";

const VERBS: Record<number, string | undefined> = {
  [General.readAttributes]: "Read",
  [General.readAttributesResponse]: "Read Response",
  [General.writeAttributes]: "Write",
  [General.writeAttributesResponse]: "Write Response",
  [General.reportAttributes]: "Report",
};

/** A reporting configuration in one phrase. A discrete attribute has no `change`. */
export function describeReporting(minimum: number, maximum: number, change: Item | undefined): string {
  if (maximum === 0xffff) return "never";
  if (minimum === 0xffff && maximum === 0) return "as by the device's default";
  const onChange =
    change === undefined || Number(change.raw) === 0 ? "on any change" : `on a change of ${describe(change)}`;
  if (maximum === 0) return minimum === 0 ? onChange : `${onChange}, at least ${describeInterval(minimum)} apart`;
  if (minimum === maximum) return `every ${describeInterval(maximum)}`;
  return `every ${describeInterval(minimum)} to ${describeInterval(maximum)}, or ${onChange}`;
}

/** One record of a general command: the attribute, and what is said of it. */
export function describeAttributeRecord(record: readonly Item[]): string {
  const id = childOf(record, "id");
  const status = childOf(record, "status");
  if (id === undefined) return status ? describe(status) : "";
  const name =
    id.name === undefined
      ? hex16(id.raw as number)
      : id.guessedVendor
        ? `${id.name} (a guess: ${id.guessedVendor})`
        : id.name;

  const value = childOf(record, "value");
  if (value) return value.children?.length ? `${name} (${describe(value)})` : `${name} ${describe(value)}`;
  const maximum = numberOf(record, "maxInterval");
  if (maximum !== undefined)
    return `${name} ${describeReporting(numberOf(record, "minInterval") ?? 0, maximum, childOf(record, "change"))}`;
  const timeout = childOf(record, "timeout");
  if (timeout) return `${name} expected within ${describe(timeout)}`;
  return status ? `${name}: ${describe(status)}` : name;
}

export function summariseAttributes(command: Command, body: Item[]): string {
  const records = childOf(body, "attributes")?.children ?? [];
  const separator =
    command.id === General.configureReporting || command.id === General.readReportingConfigurationResponse
      ? "; "
      : ", ";
  let text = VERBS[command.id] ?? command.name;
  for (let index = 0; index < records.length; index++)
    text += (index === 0 ? " " : separator) + describeAttributeRecord(records[index].children ?? []);
  return records.length === 0 ? `${text} of no attributes` : text;
}
