import { useRef, useState } from "react";
import type { TimeSpan } from "../../../main/workspace/state.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { applySpan } from "../../state/narrowing.ts";

const SHORTEST_SPAN_S = 0.01;
const FIT_MARGIN = 0.04;
/** A new time span makes every view work, so it waits for the wheel to rest. */
const SETTLING_MS = 200;

export interface TimeZoom {
  /** What the time axis shows. */
  span: TimeSpan;
  isZoomed: boolean;
  show(span: TimeSpan): void;
  /** Multiplies the span's length, keeping `around` in its place. */
  scale(factor: number, around?: number): void;
  /** By a share of the span's length. */
  shift(share: number): void;
  /** To the time in which these series were heard. */
  fit(series: number[]): Promise<void>;
  reset(): void;
}

/** Zooming sets the one time span, so the traffic strip shows where the chart is. */
export function useTimeZoom(): TimeZoom {
  const extent = useWorkspace((state) => state.extent) ?? { from: 0, to: 0 };
  const inForce = useWorkspace((state) => state.span);
  const [draft, setDraft] = useState<TimeSpan>();
  const timer = useRef<number>(undefined);
  const whole = { from: extent.from, to: Math.max(extent.to, extent.from + SHORTEST_SPAN_S) };
  const span = draft ?? inForce ?? whole;
  // Several turns of the wheel may come before the next render.
  const latest = useRef(span);
  latest.current = span;

  function show({ from, to }: TimeSpan): void {
    const length = Math.max(SHORTEST_SPAN_S, to - from);
    const isWhole = length >= whole.to - whole.from - SHORTEST_SPAN_S / 10;
    const start = Math.max(whole.from, Math.min(from, whole.to - length));
    const next = isWhole ? whole : { from: start, to: start + length };
    latest.current = next;
    setDraft(next);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(async () => {
      await applySpan(isWhole ? undefined : next);
      setDraft((now) => (now === next ? undefined : now));
    }, SETTLING_MS);
  }

  return {
    span,
    isZoomed: span.from > whole.from || span.to < whole.to || inForce !== undefined,
    show,
    scale(factor, around): void {
      const { from, to } = latest.current;
      const fixed = around !== undefined && around >= from && around <= to ? around : (from + to) / 2;
      const possible = Math.max(factor, SHORTEST_SPAN_S / (to - from));
      show({ from: fixed - (fixed - from) * possible, to: fixed + (to - fixed) * possible });
    },
    shift(share): void {
      const { from, to } = latest.current;
      show({ from: from + share * (to - from), to: to + share * (to - from) });
    },
    async fit(series): Promise<void> {
      const heard = await engine.reporting.extent(series);
      if (!heard) return;
      const margin = FIT_MARGIN * (heard.to - heard.from) || 1;
      show({ from: Math.max(whole.from, heard.from - margin), to: Math.min(whole.to, heard.to + margin) });
    },
    reset: () => show(whole),
  };
}
