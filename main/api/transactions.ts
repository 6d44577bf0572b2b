import type { ApiContext } from "./context.ts";

export type TransactionsApi = Record<string, never>;

export function transactionsApi(_context: ApiContext): TransactionsApi {
  return {};
}
