import type { ReactNode } from "react";
import { EmptyState } from "../components/empty-state.tsx";

export function DissectorsView(): ReactNode {
  return <EmptyState title="Dissectors">This view is not built yet.</EmptyState>;
}
