import type { ScaleLinear } from "d3";
import { type DOMAttributes, type KeyboardEvent, type PointerEvent, useRef, useState } from "react";
import type { TimeSpan } from "../../main/workspace/state.ts";
import { useWorkspace } from "../engine/engine.ts";
import { applySpan } from "../state/narrowing.ts";

const GRIP_PIXELS = 5;
const CLICK_PIXELS = 3;

export interface SpanBrush {
  /** What is being dragged out, or else the span in force. */
  span: TimeSpan | undefined;
  handlers: DOMAttributes<SVGSVGElement>;
}

/** Sets the workspace's time span by pointer or keys: drag out a new one, move it, or move one of its edges. */
export function useSpanBrush(
  x: ScaleLinear<number, number>,
  onClick: (time: number, event: PointerEvent) => void,
): SpanBrush {
  const inForce = useWorkspace((state) => state.span);
  const [draft, setDraft] = useState<TimeSpan>();
  const drag = useRef<{ start: number; spanAt(time: number): TimeSpan }>(undefined);
  const [first, last] = x.domain();

  const clamp = (time: number): number => Math.max(first, Math.min(last, time));
  const between = (a: number, b: number): TimeSpan => ({ from: clamp(Math.min(a, b)), to: clamp(Math.max(a, b)) });
  const shifted = ({ from, to }: TimeSpan, by: number): TimeSpan => {
    const possible = Math.max(first - from, Math.min(last - to, by));
    return { from: from + possible, to: to + possible };
  };
  const pixelOf = (event: PointerEvent): number => event.clientX - event.currentTarget.getBoundingClientRect().left;

  function gestureAt(pixel: number): (time: number) => TimeSpan {
    const grabbed = x.invert(pixel);
    if (!inForce) return (time) => between(grabbed, time);
    const { from, to } = inForce;
    const fillsStrip = from <= first && to >= last;
    if (Math.abs(pixel - x(from)) <= GRIP_PIXELS) return (time) => between(time, to);
    if (Math.abs(pixel - x(to)) <= GRIP_PIXELS) return (time) => between(from, time);
    if (grabbed > from && grabbed < to && !fillsStrip) return (time) => shifted(inForce, time - grabbed);
    return (time) => between(grabbed, time);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const { from, to } = inForce ?? { from: first, to: last };
    const length = to - from;
    if (event.key === "Escape") void applySpan(undefined);
    if (event.key === "+" || event.key === "=") void applySpan(between(from + length / 4, to - length / 4));
    if (!inForce) return;
    if (event.key === "-") void applySpan(between(from - length / 2, to + length / 2));
    if (event.key === "ArrowLeft") void applySpan(shifted(inForce, -length / 4));
    if (event.key === "ArrowRight") void applySpan(shifted(inForce, length / 4));
  }

  return {
    span: draft ?? inForce,
    handlers: {
      onKeyDown,
      onPointerDown(event): void {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { start: pixelOf(event), spanAt: gestureAt(pixelOf(event)) };
      },
      onPointerMove(event): void {
        if (drag.current && (draft || Math.abs(pixelOf(event) - drag.current.start) > CLICK_PIXELS))
          setDraft(drag.current.spanAt(x.invert(pixelOf(event))));
      },
      async onPointerUp(event): Promise<void> {
        if (!drag.current) return;
        drag.current = undefined;
        if (!draft) return onClick(x.invert(pixelOf(event)), event);
        await applySpan(draft.to > draft.from ? draft : undefined);
        setDraft(undefined);
      },
      onPointerCancel(): void {
        drag.current = undefined;
        setDraft(undefined);
      },
    },
  };
}
