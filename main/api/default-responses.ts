import type { ApiContext } from "./context.ts";

export type DefaultResponsesApi = Record<string, never>;

export function defaultResponsesApi(_context: ApiContext): DefaultResponsesApi {
  return {};
}
