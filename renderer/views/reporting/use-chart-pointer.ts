import { type DOMAttributes, type MouseEvent, type RefObject, useEffect, useRef, useState } from "react";
import type { TimeSpan } from "../../../main/workspace/state.ts";
import type { TimeScale } from "./track-geometry.ts";
import type { TimeZoom } from "./use-time-zoom.ts";

const CLICK_PIXELS = 4;
/** A notch of a mouse's wheel is about 100, and zooms by a third. A pinch sends many small turns. */
const ZOOM_PER_PIXEL = 0.008;
const LONGEST_TURN_PIXELS = 40;

export interface Position {
  x: number;
  y: number;
}

export interface ChartPointer {
  /** Where it rests on the chart, unless it drags. */
  position: Position | undefined;
  dragged: TimeSpan | undefined;
  handlers: DOMAttributes<SVGSVGElement>;
}

/** Dragging zooms to a span. The wheel zooms with Ctrl, pans with Shift, and otherwise scrolls the rows as usual. */
export function useChartPointer(
  chart: RefObject<SVGSVGElement | null>,
  x: TimeScale,
  zoom: TimeZoom,
  onClick: (at: Position) => void,
): ChartPointer {
  const [position, setPosition] = useState<Position>();
  const [dragged, setDragged] = useState<TimeSpan>();
  const start = useRef<number>(undefined);
  const wasDrag = useRef(false);
  const [left, right] = x.range();
  const timeAt = (pixel: number): number => x.invert(Math.max(left, Math.min(right, pixel)));
  const positionOf = ({ clientX, clientY }: Pick<MouseEvent, "clientX" | "clientY">): Position => {
    const box = chart.current?.getBoundingClientRect();
    return { x: clientX - (box?.left ?? 0), y: clientY - (box?.top ?? 0) };
  };

  // React's own wheel listener is passive, and could not keep the browser from zooming the page.
  useEffect(() => {
    const element = chart.current;
    const onWheel = (event: WheelEvent): void => {
      const { deltaX, deltaY } = event;
      const turn = Math.max(-LONGEST_TURN_PIXELS, Math.min(LONGEST_TURN_PIXELS, deltaY));
      if (event.ctrlKey || event.metaKey) zoom.scale(Math.exp(turn * ZOOM_PER_PIXEL), timeAt(positionOf(event).x));
      else if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) zoom.shift((deltaX || deltaY) / (right - left));
      else return;
      event.preventDefault();
    };
    element?.addEventListener("wheel", onWheel, { passive: false });
    return () => element?.removeEventListener("wheel", onWheel);
  });

  const endDrag = (): void => {
    start.current = undefined;
    setDragged(undefined);
  };
  return {
    position: dragged ? undefined : position,
    dragged,
    handlers: {
      onPointerDown(event): void {
        const at = positionOf(event).x;
        wasDrag.current = false;
        if (event.button !== 0 || at < left - 2 * CLICK_PIXELS) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        start.current = at;
      },
      onPointerMove(event): void {
        const at = positionOf(event);
        setPosition(at);
        if (start.current === undefined) return;
        wasDrag.current ||= Math.abs(at.x - start.current) > CLICK_PIXELS;
        const [from, to] = [Math.min(start.current, at.x), Math.max(start.current, at.x)].map(timeAt);
        if (wasDrag.current) setDragged({ from, to });
      },
      onPointerUp(): void {
        if (dragged && dragged.to > dragged.from) zoom.show(dragged);
        endDrag();
      },
      onPointerCancel: endDrag,
      onPointerLeave: () => setPosition(undefined),
      onClick(event): void {
        if (wasDrag.current) return;
        // The frame's detail may open and narrow the chart, and the pointer is then over another point.
        setPosition(undefined);
        if (event.detail < 2) onClick(positionOf(event));
      },
    },
  };
}
