import type { ApiContext } from "./context.ts";

export type ProceduresApi = Record<string, never>;

export function proceduresApi(_context: ApiContext): ProceduresApi {
  return {};
}
