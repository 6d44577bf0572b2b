// How a device's facts read, on the command line and in the window alike.
import type { NamedJson } from "../../../dissectors/json.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import type { LinkProfile } from "./profile.ts";
import type { DeviceSummary } from "./summary.ts";

export function roleText({ role, sleepy }: Pick<DeviceSummary, "role" | "sleepy">): string {
  return role === "end-device" ? (sleepy ? "sleepy end device" : "end device") : (role ?? "");
}

export function batteryText({ battery }: DeviceSummary): string {
  const { percent = null, volts = null } = battery ?? {};
  return [percent !== null && `${percent} %`, volts !== null && `${volts} V`].filter(Boolean).join(", ");
}

export const nameOrId = ({ id, name }: NamedJson): string => name ?? hex16(id);

export function linkText({ frames, retries, cost, lqi }: Omit<LinkProfile, "device">): string {
  const traffic =
    frames > 0 &&
    `${frames.toLocaleString("en")} ${frames === 1 ? "frame" : "frames"}, ${Math.round((100 * retries) / frames)} % retries`;
  return (
    [traffic, cost !== null && `cost ${cost}`, lqi !== null && `LQI ${lqi}`].filter(Boolean).join(", ") ||
    "no frame heard"
  );
}
