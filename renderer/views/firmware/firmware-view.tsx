import type { ReactNode } from "react";
import { EmptyState } from "../../components/empty-state.tsx";

export function FirmwareView(): ReactNode {
  return <EmptyState title="Firmware">This view is not built yet.</EmptyState>;
}
