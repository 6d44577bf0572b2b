import type { ApiContext } from "./context.ts";

export type FiltersApi = Record<string, never>;

export function filtersApi(_context: ApiContext): FiltersApi {
  return {};
}
