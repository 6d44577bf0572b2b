import { type RefObject, useEffect, useLayoutEffect, useRef, useState } from "react";
import { isReturning, useStagedReturn } from "./use-staged-return.ts";

// Browsers cap an element's height (Firefox at 17.9 million pixels), and lose precision well before that.
const MAX_ELEMENT_HEIGHT = 4_000_000;
const WHEEL_LINE_HEIGHT = 22;

export interface VirtualScroll {
  /** How far down the content we are, in its own pixels. */
  top: number;
  /** The height to give the element inside the scroller. */
  height: number;
  scrollTo(top: number): void;
  onScroll(): void;
}

/**
 * Scrolls content of any height. Past the cap the scroll bar stands for a proportion of it, while the wheel and
 * `scrollTo` still move by exact pixels. With `follow`, a view that is at the end stays there as the content grows.
 */
export function useVirtualScroll(
  scroller: RefObject<HTMLElement | null>,
  contentHeight: number,
  viewHeight: number,
  follow: boolean,
): VirtualScroll {
  const height = Math.min(contentHeight, MAX_ELEMENT_HEIGHT);
  const maxTop = Math.max(0, contentHeight - viewHeight);
  const ratio = height < contentHeight ? maxTop / (height - viewHeight) : 1;
  const [wanted, setWanted] = useState(follow ? Number.POSITIVE_INFINITY : 0);
  const top = Math.min(wanted, maxTop);
  const barPosition = useRef(0);

  const settle = (to: number): number =>
    follow && to >= maxTop - 1 ? Number.POSITIVE_INFINITY : Math.max(0, Math.min(to, maxTop));
  if (!follow && wanted > maxTop && viewHeight > 0) setWanted(maxTop);

  const moveBar = (): void => {
    const element = scroller.current;
    // Reading the position lays the page out, so a view that is at its top does not ask.
    if (!element || isReturning(element) || (top === 0 && barPosition.current === 0)) return;
    if (Math.abs(element.scrollTop - top / ratio) >= 1) element.scrollTop = top / ratio;
    barPosition.current = element.scrollTop;
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: at any other time the bar may be ahead of us
  useLayoutEffect(moveBar, [top, ratio]);
  useStagedReturn(scroller, moveBar);

  useEffect(() => {
    const element = scroller.current;
    if (!element || ratio === 1) return;
    const onWheel = (event: WheelEvent): void => {
      if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      const distance = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_HEIGHT);
      setWanted((before) => settle(Math.min(before, maxTop) + distance));
    };
    element.addEventListener("wheel", onWheel, { passive: false });
    return () => element.removeEventListener("wheel", onWheel);
  });

  return {
    top,
    height,
    scrollTo: (to) => setWanted(settle(to)),
    onScroll(): void {
      const element = scroller.current;
      // The bar was moved by us, or sideways.
      if (!element || isReturning(element) || element.scrollTop === barPosition.current) return;
      barPosition.current = element.scrollTop;
      const atEnd = element.scrollTop >= element.scrollHeight - element.clientHeight - 1;
      setWanted(settle(atEnd ? maxTop : element.scrollTop * ratio));
    },
  };
}
