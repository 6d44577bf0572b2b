import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function FindingsView(): ReactNode {
  return <EmptyState title="Findings">This view is not built yet.</EmptyState>;
}
