import type { Filter } from "../analysis/filter/filter.ts";
import type { Definitions } from "../dissectors/zcl/definitions.ts";

/** Undefined for no filter, and then none of the filter's code is loaded. */
export async function filterFrom(text: string | undefined, definitions: Definitions): Promise<Filter | undefined> {
  if (text === undefined) return undefined;
  const { FieldCatalogue } = await import("../analysis/filter/fields/catalogue.ts");
  const { compileFilter } = await import("../analysis/filter/filter.ts");
  return compileFilter(text, new FieldCatalogue(definitions));
}
