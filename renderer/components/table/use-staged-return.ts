import { type RefObject, useLayoutEffect, useRef } from "react";

let lastTurn = Promise.resolve();

function inFrameOfItsOwn(work: () => void): void {
  lastTurn = lastTurn.then(() => new Promise(requestAnimationFrame)).then(work);
}

export const isReturning = (list: HTMLElement): boolean => list.style.contentVisibility === "hidden";

/**
 * When a view comes back, all its lists would be laid out in one long task. So each stays out of the layout until it
 * has had its turn, a frame or two later, and then `onReturn` is called.
 */
export function useStagedReturn(list: RefObject<HTMLElement | null>, onReturn: () => void): void {
  const latest = useRef(onReturn);
  latest.current = onReturn;
  useLayoutEffect(() => {
    const element = list.current;
    if (!element) return;
    let isShown = true;
    if (isReturning(element)) {
      inFrameOfItsOwn(() => {
        if (!isShown) return;
        element.style.contentVisibility = "";
        latest.current();
      });
    }
    return () => {
      isShown = false;
      element.style.contentVisibility = "hidden";
    };
  }, [list]);
}
