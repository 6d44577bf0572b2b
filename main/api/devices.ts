import type { ApiContext } from "./context.ts";

export type DevicesApi = Record<string, never>;

export function devicesApi(_context: ApiContext): DevicesApi {
  return {};
}
