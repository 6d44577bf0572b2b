import type { ApiContext } from "./context.ts";

export type KeysApi = Record<string, never>;

export function keysApi(_context: ApiContext): KeysApi {
  return {};
}
