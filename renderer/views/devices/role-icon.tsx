import type { ReactNode } from "react";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import type { Point } from "./map-layout.ts";

type Roled = Pick<DeviceRow, "role" | "sleepy">;

/** A role has a shape as well as a colour, and a device that sleeps is hollow. */
export function roleOutline({ role }: Roled, { x, y }: Point, scale: number): string {
  const r = scale * (role === "coordinator" ? Math.max(7, 6 / scale) : 4.2);
  const at = (left: number, top: number): string => `M${(x + left).toFixed(1)} ${(y + top).toFixed(1)}`;
  if (role === "coordinator") return `${at(0, -r)}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`;
  if (role === "router") return `${at(-r, -r)}h${2 * r}v${2 * r}h${-2 * r}z`;
  if (role === null) return `${at(0, -r)}l${r} ${2 * r}h${-2 * r}z`;
  return `${at(-r, 0)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
}

export const roleClass = ({ role, sleepy }: Roled): string =>
  `role role-${role ?? "unknown"}${sleepy ? " sleepy" : ""}`;

export function RoleIcon({ device }: { device: Roled }): ReactNode {
  return (
    <svg className="role-icon" viewBox="-8 -8 16 16" aria-hidden>
      <path className={roleClass(device)} d={roleOutline(device, { x: 0, y: 0 }, 0.9)} />
    </svg>
  );
}
