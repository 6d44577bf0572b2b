import type { ReactNode } from "react";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import type { MenuItem } from "../../components/menu.tsx";
import { NameDialog } from "../../components/name-dialog.tsx";
import { copyText } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { openSummaryDialog } from "../../export/summary-dialog.tsx";
import { applyFilter } from "../../state/narrowing.ts";
import { showView, useSelection } from "../../state/selection.ts";

/** Opens a device's page, or with undefined closes it. */
export const selectDevice = (device: number | undefined): void => useSelection.setState({ device });

export async function showFramesOf(device: DeviceRow): Promise<void> {
  await applyFilter(device.filter);
  showView("packets");
}

export function deviceMenu(device: DeviceRow, rename: () => void): MenuItem[] {
  const { id, name, address, ieee } = device;
  return [
    { label: name === null ? "Name it…" : "Rename it…", run: rename },
    name !== null && { label: "Forget its name", run: () => engine.devices.rename(id, "") },
    "line",
    { label: "Show its frames", run: () => showFramesOf(device) },
    { label: "Narrow every view to it", run: () => applyFilter(device.filter) },
    { label: "Write a summary of it…", run: () => openSummaryDialog(id) },
    "line",
    { label: "Copy its short address", run: () => copyText(address) },
    ieee !== null && { label: "Copy its IEEE address", run: () => copyText(ieee) },
  ];
}

export function DeviceNameDialog({ device, onClose }: { device: DeviceRow; onClose(): void }): ReactNode {
  return (
    <NameDialog
      title={`Name the device ${device.address}`}
      initial={device.name ?? ""}
      onName={(name) => engine.devices.rename(device.id, name)}
      onClose={onClose}
    />
  );
}
