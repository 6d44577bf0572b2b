import type { ReactNode } from "react";
import type { DeviceName } from "../../main/api/device-name.ts";
import "./device-label.css";

/** For sorting, CSV and SVG. */
export const deviceText = ({ name, address }: DeviceName): string => (name ? `${name} (${address})` : address);

/** An IEEE address is told from others by its end, and would push a name out of its cell. */
const shortened = ({ name, address }: DeviceName): string =>
  address.includes(":") ? `…${address.slice(name ? -5 : -17)}` : address;

/** The name, cut short if it must be, with the address beside it. */
export function DeviceLabel({ device }: { device: DeviceName | undefined }): ReactNode {
  if (!device) return null;
  return (
    <span className="device-label" title={deviceText(device)}>
      {device.name && <bdi className="truncate">{device.name}</bdi>}
      <span className={device.name ? "mono muted" : "mono truncate"}>{shortened(device)}</span>
    </span>
  );
}
