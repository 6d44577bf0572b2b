import { select, type ZoomTransform, zoom, zoomIdentity } from "d3";
import { type RefObject, useEffect, useMemo, useState } from "react";
import type { Size } from "../../components/use-size.ts";
import type { Point } from "./map-layout.ts";

const MOST_ZOOM = 24;

export interface MapZoom {
  transform: ZoomTransform;
  /** About a point on the screen, or else the middle. */
  by(factor: number, about?: Point): void;
  /** Brings a point of the unzoomed map to the middle. */
  centre(point: Point): void;
  reset(): void;
}

/** The wheel zooms and a drag pans. The map cannot be moved out of sight. */
export function useMapZoom(svg: RefObject<SVGSVGElement | null>, { width, height }: Size): MapZoom {
  const [transform, setTransform] = useState(zoomIdentity);
  const behaviour = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([1, MOST_ZOOM])
        .clickDistance(3)
        .on("zoom", (event) => setTransform(event.transform)),
    [],
  );
  useEffect(() => {
    if (!svg.current) return;
    const pane: [[number, number], [number, number]] = [
      [0, 0],
      [width, height],
    ];
    const target = select(svg.current).call(behaviour.extent(pane).translateExtent(pane));
    behaviour.translateBy(target, 0, 0);
    return () => void target.on(".zoom", null);
  }, [svg, behaviour, width, height]);

  const target = () => select(svg.current as SVGSVGElement);
  return {
    transform,
    by: (factor, about) => behaviour.scaleBy(target(), factor, about && [about.x, about.y]),
    centre: ({ x, y }) => behaviour.translateTo(target(), x, y),
    reset: () => behaviour.transform(target(), zoomIdentity),
  };
}
