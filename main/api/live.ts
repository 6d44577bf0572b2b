import type { ApiContext } from "./context.ts";

export type LiveApi = Record<string, never>;

export function liveApi(_context: ApiContext): LiveApi {
  return {};
}
