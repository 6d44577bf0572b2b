import type { ReactNode } from "react";
import { roleText } from "../../../analysis/results/wording.ts";
import type { DeviceMap } from "../../../main/api/devices/device-map.ts";
import { RoleIcon } from "./role-icon.tsx";

const QUALITIES = { good: "good link", fair: "fair", poor: "poor", unknown: "not measured" };
const ROLES = ["coordinator", "router", "end device", "sleepy end device", ""];

export function MapLegend({ map, children }: { map: DeviceMap; children: ReactNode }): ReactNode {
  const examples = new Map(map.devices.map((device) => [roleText(device), device]));
  return (
    <div className="map-legend">
      {ROLES.map((role) => {
        const device = examples.get(role);
        return (
          device && (
            <span key={role}>
              <RoleIcon device={device} />
              {role || "role not known"}
            </span>
          )
        );
      })}
      {Object.entries(QUALITIES).map(([quality, label]) => (
        <span key={quality}>
          <svg width={20} height={6} aria-hidden>
            <path className={`map-link ${quality}`} d="M1 3h18" />
          </svg>
          {label}
        </span>
      ))}
      {children}
    </div>
  );
}
