import { group } from "d3";
import type { ReactNode } from "react";
import type { MapLink } from "../../../main/api/devices/device-map.ts";
import type { Size } from "../../components/use-size.ts";
import { isWithin, labelsFor, type PlacedDevice } from "./map-geometry.ts";
import { roleClass, roleOutline } from "./role-icon.tsx";

interface MapDrawingProps {
  /** By id, where they are on the screen. */
  devices: Map<number, PlacedDevice>;
  links: MapLink[];
  size: Size;
  /** Also the links that are on nobody's way to the coordinator. */
  allLinks: boolean;
  selected: PlacedDevice | undefined;
  hovered: PlacedDevice | undefined;
}

const ROLE_RANKS = { coordinator: 0, router: 1, "end-device": 2 };

/** The device, and those between it and the coordinator. */
function routeOf(devices: MapDrawingProps["devices"], device: PlacedDevice | undefined): PlacedDevice[] {
  const route = new Set<PlacedDevice>();
  for (let hop = device; hop && !route.has(hop); hop = devices.get(hop.uplink ?? -1)) route.add(hop);
  return [...route];
}

const through = (points: PlacedDevice[]): string =>
  `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

/** All that looks alike is one path, so thousands of devices are a dozen elements. */
export function MapDrawing({ devices, links, size, allLinks, selected, hovered }: MapDrawingProps): ReactNode {
  const inSight = [...devices.values()].filter((device) => isWithin(device, size));
  const spacing = Math.sqrt((size.width * size.height) / inSight.length);
  const scale = Math.max(0.45, Math.min(1.4, spacing / 52));
  const route = routeOf(devices, selected);

  const lines = links.flatMap(({ ends, quality }) => {
    const [a, b] = ends.map((id) => devices.get(id));
    if (!a || !b) return [];
    const isUplink = a.uplink === b.id || b.uplink === a.id;
    if (!isUplink && !allLinks && ![a, b].some((end) => end === selected || end === hovered)) return [];
    const look = `map-link ${quality}${isUplink ? "" : " spare"}${a.matches && b.matches ? "" : " faded"}`;
    return { look, path: through([a, b]) };
  });
  const rank = (device: PlacedDevice): number =>
    device === selected ? -2 : route.includes(device) ? -1 : ROLE_RANKS[device.role ?? "end-device"];
  const wanted = inSight.filter((device) => device.matches || route.includes(device)).sort((a, b) => rank(a) - rank(b));

  return (
    <>
      {route.length > 1 && <path className="map-route" d={through(route)} />}
      {[...group(lines, ({ look }) => look)].map(([look, alike]) => (
        <path key={look} className={look} d={alike.map(({ path }) => path).join("")} />
      ))}
      {[...group(inSight, (device) => `${roleClass(device)}${device.matches ? "" : " faded"}`)].map(([look, alike]) => (
        <path key={look} className={look} d={alike.map((device) => roleOutline(device, device, scale)).join("")} />
      ))}
      {inSight.map(
        ({ id, trouble, x, y }) =>
          trouble && (
            <g key={id} className={`map-trouble ${trouble}`} transform={`translate(${x + 6 * scale} ${y - 6 * scale})`}>
              <circle r={5.5} />
              <path d="M0 -3v3.5M0 2v1" />
            </g>
          ),
      )}
      {[...new Set([selected, hovered])].map(
        (device) =>
          device && <circle key={device.id} className="map-ring" cx={device.x} cy={device.y} r={3 + 7 * scale} />,
      )}
      {labelsFor(wanted, inSight, size, 3 + 6 * scale).map(({ device, name, x, y, anchor }) => (
        <text key={device.id} className="map-label" x={x} y={y + 10} textAnchor={anchor}>
          {name}
          <tspan className={name ? "map-address" : undefined} x={x} dy={name ? 12 : 0}>
            {device.address}
          </tspan>
        </text>
      ))}
    </>
  );
}
