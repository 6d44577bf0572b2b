import type { ApiContext } from "./context.ts";

export type DissectorsApi = Record<string, never>;

export function dissectorsApi(_context: ApiContext): DissectorsApi {
  return {};
}
