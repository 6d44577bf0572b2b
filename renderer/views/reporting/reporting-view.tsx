import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function ReportingView(): ReactNode {
  return <EmptyState title="Reporting">This view is not built yet.</EmptyState>;
}
