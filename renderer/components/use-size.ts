import { type RefCallback, startTransition, useCallback, useState } from "react";

export interface Size {
  width: number;
  height: number;
}

/** Measures the element that is given the ref, less its padding and scroll bars. Zero until it is laid out. */
export function useSize<Target extends Element>(): [RefCallback<Target>, Size] {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const ref = useCallback((element: Target | null) => {
    if (!element) return;
    let isFirst = true;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      if (width === 0 && height === 0) return;
      const resize = (): void =>
        setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
      // The first size brings all that the element holds, which is then drawn in slices.
      if (isFirst) startTransition(resize);
      else resize();
      isFirst = false;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
