import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function DevicesView(): ReactNode {
  return <EmptyState title="Devices">This view is not built yet.</EmptyState>;
}
