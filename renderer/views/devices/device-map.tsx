import { least } from "d3";
import { Maximize, ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { roleText } from "../../../analysis/results/wording.ts";
import type { DeviceMap as Network } from "../../../main/api/devices/device-map.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { type Size, useSize } from "../../components/use-size.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSelection } from "../../state/selection.ts";
import { selectDevice } from "./device-actions.tsx";
import { MapDrawing } from "./map-drawing.tsx";
import { distance, fitted, isWithin, neighbourTowards, type PlacedDevice } from "./map-geometry.ts";
import type { Point } from "./map-layout.ts";
import { MapLegend } from "./map-legend.tsx";
import { useMapLayout } from "./use-map-layout.ts";
import { useMapZoom } from "./use-map-zoom.ts";
import "./device-map.css";

const NOTHING: Network = { devices: [], links: [] };
const GRIP_PIXELS = 18;
const ZOOM_STEP = 1.6;
const WAYS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Who talks through whom. Zooming spreads the devices out and labels more of them. */
export function DeviceMap({ controls, search }: { controls: ReactNode; search: string }): ReactNode {
  const map = useQuery(engine.devices.map, search).data ?? NOTHING;
  const selectedId = useSelection((selection) => selection.device);
  const [hoveredId, setHoveredId] = useState<number>();
  const [allLinks, setAllLinks] = useState(false);
  const [measure, size] = useSize<HTMLDivElement>();
  const svg = useRef<SVGSVGElement>(null);
  const zoom = useMapZoom(svg, size);
  const { transform } = zoom;
  const layout = useMapLayout(map.devices);
  const unzoomed = useMemo(() => fitted(map.devices, layout, size), [map, layout, size]);
  const devices = useMemo(
    () =>
      new Map(unzoomed.map((each) => [each.id, { ...each, x: transform.applyX(each.x), y: transform.applyY(each.y) }])),
    [unzoomed, transform],
  );
  const [selected, hovered] = [devices.get(selectedId ?? -1), devices.get(hoveredId ?? -1)];

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new selection is brought into sight, but may be panned away from
  useEffect(() => {
    if (!selected || isWithin(selected, size, GRIP_PIXELS)) return;
    zoom.centre({ x: transform.invertX(selected.x), y: transform.invertY(selected.y) });
  }, [selectedId, size]);

  function deviceAt({ clientX, clientY, currentTarget }: MouseEvent): number | undefined {
    const { left, top } = currentTarget.getBoundingClientRect();
    const pointer = { x: clientX - left, y: clientY - top };
    const nearest = least(devices.values(), (device) => distance(device, pointer));
    return nearest && distance(nearest, pointer) < GRIP_PIXELS ? nearest.id : undefined;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const matching = [...devices.values()].filter(({ matches }) => matches);
    if (key in WAYS) {
      const next = selected ? (neighbourTowards(matching, selected, WAYS[key]) ?? selected) : matching[0];
      selectDevice(next?.id);
    } else if (key === "+" || key === "=") zoom.by(ZOOM_STEP, selected);
    else if (key === "-") zoom.by(1 / ZOOM_STEP, selected);
    else if (key === "0") zoom.reset();
    else if (key === "Escape") selectDevice(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div className="view-bar">
        {controls}
        <ChartExport chart={svg} name="map" />
      </div>
      <div ref={measure} className="device-map" aria-busy={devices.size === 0}>
        <svg
          ref={svg}
          {...size}
          className={hovered && "pointing"}
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that its label names
          tabIndex={0}
          aria-label="Map of the network. The arrow keys go from device to device, plus and minus zoom, and 0 shows all."
          onKeyDown={onKeyDown}
          onClick={(event) => selectDevice(deviceAt(event))}
          onMouseMove={(event) => setHoveredId(deviceAt(event))}
          onMouseLeave={() => setHoveredId(undefined)}
        >
          <MapDrawing {...{ devices, size, allLinks, selected, hovered }} links={map.links} />
        </svg>
        {devices.size === 0 && <p className="map-waiting muted">Laying out the map…</p>}
        <div className="map-zoom">
          <ZoomButton label="Zoom in" icon={<ZoomIn />} run={() => zoom.by(ZOOM_STEP, selected)} />
          <ZoomButton label="Zoom out" icon={<ZoomOut />} run={() => zoom.by(1 / ZOOM_STEP, selected)} />
          <ZoomButton label="Show the whole map" icon={<Maximize />} run={zoom.reset} />
        </div>
        {hovered && <MapTooltip device={hovered} uplink={devices.get(hovered.uplink ?? -1)} map={map} size={size} />}
        <span className="visually-hidden" aria-live="polite">
          {selected && `${deviceText(selected)}, ${roleText(selected)}`}
        </span>
      </div>
      <MapLegend map={map}>
        <label title="Also the links between neighbours that are on nobody's way to the coordinator">
          <input type="checkbox" checked={allLinks} onChange={(event) => setAllLinks(event.target.checked)} />
          All links
        </label>
      </MapLegend>
    </>
  );
}

function ZoomButton({ label, icon, run }: { label: string; icon: ReactNode; run(): void }): ReactNode {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} onClick={run}>
      {icon}
    </button>
  );
}

interface MapTooltipProps {
  device: PlacedDevice;
  uplink: PlacedDevice | undefined;
  map: Network;
  size: Size;
}

function MapTooltip({ device, uplink, map, size: { width, height } }: MapTooltipProps): ReactNode {
  const { id, x, y, pan } = device;
  const link = uplink && map.links.find(({ ends }) => ends.includes(id) && ends.includes(uplink.id));
  const place = {
    ...(x < width / 2 ? { left: Math.max(4, x - 40) } : { right: Math.max(4, width - x - 40) }),
    ...(y < height - 90 ? { top: y + 16 } : { bottom: height - y + 16 }),
  };
  return (
    <div className="tooltip" style={place}>
      <DeviceLabel device={device} /> <span className="muted">{roleText(device)}</span>
      {link ? (
        <p className="muted">
          through {deviceText(uplink)}
          <br />
          {link.quality !== "unknown" && `${link.quality} link: `}
          {link.text}
        </p>
      ) : (
        <p className="muted">PAN {pan}</p>
      )}
    </div>
  );
}
