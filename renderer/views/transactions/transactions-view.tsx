import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function TransactionsView(): ReactNode {
  return <EmptyState title="Transactions">This view is not built yet.</EmptyState>;
}
