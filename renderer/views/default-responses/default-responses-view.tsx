import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function DefaultResponsesView(): ReactNode {
  return <EmptyState title="Default responses">This view is not built yet.</EmptyState>;
}
