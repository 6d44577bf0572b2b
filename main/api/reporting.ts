import type { ApiContext } from "./context.ts";

export type ReportingApi = Record<string, never>;

export function reportingApi(_context: ApiContext): ReportingApi {
  return {};
}
