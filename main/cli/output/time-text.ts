// The time column in each style of tshark's `-t`.
import type { Capture } from "../../../analysis/store/capture.ts";

export const TIME_STYLES = ["r", "a", "ad", "adoy", "d", "dd", "e", "u", "ud", "udoy"] as const;
export type TimeStyle = (typeof TIME_STYLES)[number];

/** Call it once for each frame that is printed, in order. */
export type TimeText = (capture: Capture, number: number) => string;

const DAY_MS = 86_400_000;

/** Such as `2025-06-14T18:00:00.000Z`, but by the local clock unless `inUtc`. */
function isoText(seconds: number, inUtc: boolean): string {
  const offsetMinutes = inUtc ? 0 : new Date(seconds * 1000).getTimezoneOffset();
  return new Date((seconds - 60 * offsetMinutes) * 1000).toJSON() ?? "";
}

export const localDate = (seconds: number): string => isoText(seconds, false).slice(0, 10);

function absoluteTime(time: number, style: TimeStyle): string {
  const microseconds = Math.round(time * 1e6);
  const seconds = Math.floor(microseconds / 1e6);
  const [date, clock = ""] = isoText(seconds, style.startsWith("u")).split("T");
  const timeOfDay = `${clock.slice(0, 8)}.${String(microseconds - seconds * 1e6).padStart(6, "0")}`;
  if (!style.endsWith("doy")) return style.endsWith("d") ? `${date} ${timeOfDay}` : timeOfDay;
  const year = date.slice(0, 4);
  const day = 1 + (Date.parse(date) - Date.parse(year)) / DAY_MS;
  return `${year}/${String(day).padStart(3, "0")} ${timeOfDay}`;
}

export function timeTextIn(style: TimeStyle): TimeText {
  let printed: { capture: Capture; time: number } | undefined;
  return (capture, number) => {
    const time = capture.timeOf(number);
    const since = (origin: number): string => (time - origin).toFixed(6);
    if (style === "r") return since(capture.startTime);
    if (style === "e") return since(0);
    if (style === "d") return since(number === 1 ? time : capture.timeOf(number - 1));
    if (style !== "dd") return absoluteTime(time, style);
    const text = since(printed?.capture === capture ? printed.time : time);
    printed = { capture, time };
    return text;
  };
}
