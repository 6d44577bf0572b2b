import type { ApiContext } from "./context.ts";

export type FirmwareApi = Record<string, never>;

export function firmwareApi(_context: ApiContext): FirmwareApi {
  return {};
}
