import { timeFormat, utcFormat } from "d3";
import { useCallback } from "react";
import { create } from "zustand";
import type { TimeFormat } from "../../main/storage/settings.ts";
import { elapsedText } from "../components/elapsed-text.ts";
import { useWorkspace } from "../engine/engine.ts";
import { useSettings } from "./settings.ts";

/** The frame that relative times count from, when it is not the first. */
export const useTimeReference = create<{ frame?: number; time?: number }>(() => ({}));

useWorkspace.subscribe((now, before) => now.source?.id !== before.source?.id && useTimeReference.setState({}, true));

const CLOCKS: Partial<Record<TimeFormat, (date: Date) => string>> = {
  date: timeFormat("%Y-%m-%d %H:%M:%S"),
  "time-of-day": timeFormat("%H:%M:%S"),
  utc: utcFormat("%Y-%m-%d %H:%M:%S"),
};

export function useTimeOrigin(): number {
  const start = useWorkspace((state) => state.startTime);
  return useTimeReference((reference) => reference.time) ?? start;
}

export const isClockFormat = (format: TimeFormat): boolean => format in CLOCKS;

/** Writes Unix seconds as the user chose. Times between frames mean nothing outside the packet list, so count from the start. */
export function useTimeText(): (time: number, decimals?: number) => string {
  const format = useSettings((settings) => settings.timeFormat);
  const origin = useTimeOrigin();
  return useCallback(
    (time, decimals = 3) => {
      if (!Number.isFinite(time)) return "";
      const clock = CLOCKS[format];
      if (!clock) return (format === "epoch" ? time : time - origin).toFixed(decimals);
      const [seconds, fraction] = time.toFixed(decimals).split(".");
      return clock(new Date(Number(seconds) * 1000)) + (fraction ? `.${fraction}` : "");
    },
    [format, origin],
  );
}

/** Writes a time as the axes do: "1 h 30 min 12.345 s" where `useTimeText` gives "5412.345". */
export function useMomentText(): (time: number, decimals?: number) => string {
  const isElapsed = useSettings(({ timeFormat }) => !isClockFormat(timeFormat) && timeFormat !== "epoch");
  const timeText = useTimeText();
  const origin = useTimeOrigin();
  return useCallback(
    (time, decimals = 3) =>
      isElapsed && Number.isFinite(time) ? elapsedText(time - origin, decimals) : timeText(time, decimals),
    [isElapsed, timeText, origin],
  );
}

const DIGIT_WIDTH = 8;

/** How wide a column must be for this capture's times. */
export function useTimeWidth(decimals = 6): number {
  const timeText = useTimeText();
  const origin = useTimeOrigin();
  const longest = useWorkspace(({ extent }) =>
    Math.max(...[extent?.from, extent?.to].map((time) => timeText(time ?? origin, decimals).length)),
  );
  return 12 + longest * DIGIT_WIDTH;
}
