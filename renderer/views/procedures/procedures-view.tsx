import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function ProceduresView(): ReactNode {
  return <EmptyState title="Procedures">This view is not built yet.</EmptyState>;
}
