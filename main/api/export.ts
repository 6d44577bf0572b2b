import type { ApiContext } from "./context.ts";

export type ExportApi = Record<string, never>;

export function exportApi(_context: ApiContext): ExportApi {
  return {};
}
