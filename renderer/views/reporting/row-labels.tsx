import type { ReactNode } from "react";
import { describeInterval } from "../../../dissectors/notation.ts";
import type { DeviceOutline } from "../../../main/api/reporting/series-outline.ts";
import type { Track } from "../../../main/api/reporting/series-track.ts";
import { fitText, textWidth } from "../../components/fit-text.ts";
import type { TrackGeometry } from "./track-geometry.ts";

export const SCALE_WIDTH = 80;
export const INDENT = 22;
const LINE_HEIGHT = 15;
const GAP = 6;
/** A stump of a name is noise, unless it has the number that tells two series apart. */
const SHORTEST_SUBTITLE = 16;
const LEAST_LABEL_DISTANCE = 11;

export function describeFaults({ overdue, refused }: DeviceOutline): string {
  return [overdue > 0 && `${overdue} overdue`, refused > 0 && `${refused} refused`].filter(Boolean).join(", ");
}

export function DeviceHeading({
  owner,
  folded,
  width,
}: {
  owner: DeviceOutline;
  folded: boolean;
  width: number;
}): ReactNode {
  const { name, address } = owner.device;
  return (
    <>
      <path className="series-chevron" d={folded ? "M9.5 7l3.5 3.5l-3.5 3.5" : "M7.5 9l3.5 3.5l3.5 -3.5"} />
      <text x={INDENT} y={14.5}>
        <tspan className="series-title">{name ? fitText(name, width - 150, "title") : address}</tspan>
        <tspan className="series-small" dx={GAP}>
          {[name && address, folded && `${owner.series.length} series`].filter(Boolean).join(" · ")}
        </tspan>
        <tspan className="series-small series-fault" dx={2 * GAP}>
          {describeFaults(owner)}
        </tspan>
      </text>
    </>
  );
}

export const describeTrack = ({ title, subtitle, latest, config, seen }: Track): string =>
  [`${title} (${subtitle})`, latest, config, seen].filter(Boolean).join("; ");

export function captionWidth({ title, subtitle, latest = "", config = "", seen }: Track): number {
  const first = textWidth(title, "title") + textWidth(subtitle, "small") + textWidth(latest, "title") + 3 * GAP;
  return INDENT + Math.max(first, textWidth(config, "small"), textWidth(seen, "small"));
}

/** Its name and last value, its configuration, and the gaps seen. */
export function TrackCaption({ track, width, height }: { track: Track; width: number; height: number }): ReactNode {
  const room = width - INDENT;
  const latest = fitText(
    track.latest ?? "",
    Math.max(room / 3, room - textWidth(track.title, "title") - 2 * GAP),
    "title",
  );
  const beside = room - textWidth(latest, "title") - GAP;
  const title = fitText(track.title, beside, "title");
  const subtitle = fitText(track.subtitle, beside - textWidth(title, "title") - GAP, "small");
  const isWorthShowing = subtitle === track.subtitle || subtitle.length >= SHORTEST_SUBTITLE || /\d/.test(subtitle);
  const lines = [track.config, track.seen]
    .filter((line) => line !== undefined)
    .slice(0, Math.floor(height / LINE_HEIGHT) - 1);
  const first = Math.min(LINE_HEIGHT + 3, (height - lines.length * LINE_HEIGHT) / 2 + 4);
  return (
    <g>
      <text x={INDENT} y={first}>
        <tspan className="series-title">{title}</tspan>
        <tspan className="series-small" dx={GAP}>
          {isWorthShowing ? subtitle : ""}
        </tspan>
      </text>
      <text className="series-title series-latest" x={width} y={first}>
        {latest}
      </text>
      {lines.map((line, index) => (
        <text
          key={line}
          className={`series-small ${line !== track.config ? "" : track.refused ? "series-fault" : "series-config"}`}
          x={INDENT}
          y={first + (index + 1) * LINE_HEIGHT}
        >
          {fitText(line, room, "small")}
        </text>
      ))}
    </g>
  );
}

/** A remark in brackets, such as "(divisor not heard)", is left to the caption. */
const levelLabel = (text: string): string => text.replace(/ \(.*\)$/, "");

export const fitsScale = (text: string): boolean => textWidth(levelLabel(text), "axis") <= SCALE_WIDTH - 2 * GAP;

function bandLabels({ bands }: Track, { lane }: TrackGeometry): { y: number; text: string }[] {
  const band = bands.at(-1);
  if (!lane || !band) return [];
  const [low, high] = [lane.y(band.min), band.max === undefined ? lane.top : lane.y(band.max)];
  const y = (lane.top + lane.bottom) / 2;
  if (band.max === undefined) return [{ y, text: `≥ ${describeInterval(band.min)}` }];
  const [min, max] = [band.min, band.max].map(describeInterval);
  if (low - high >= 1.5 * LEAST_LABEL_DISTANCE)
    return [
      { y: low - 3, text: min },
      { y: high + 2, text: max },
    ];
  const range = min === max ? max : `${min}–${max}`;
  return [{ y, text: textWidth(range, "axis") <= SCALE_WIDTH - GAP ? range : `≤ ${max}` }];
}

/** The labels of the values and of the allowed interval, which end at `right`. */
export function TrackScale({
  track,
  geometry,
  right,
}: {
  track: Track;
  geometry: TrackGeometry;
  right: number;
}): ReactNode {
  const { levels } = track;
  const isRoomy = geometry.bottom - geometry.top >= LEAST_LABEL_DISTANCE * (levels.length - 1);
  const named = levels.filter((_, index) => isRoomy || index === 0 || index === levels.length - 1);
  // The caption already has a value that never changed.
  const isUnchanged = levels.length === 1 && levels[0].text === track.latest;
  const values = isUnchanged || (track.discrete && !levels.every(({ text }) => fitsScale(text))) ? [] : named;
  return (
    <g className="series-scale" transform={`translate(${right - GAP} 3.5)`}>
      {values.map(({ value, text }) => (
        <text key={value} y={geometry.y(value)}>
          {fitText(levelLabel(text), SCALE_WIDTH - GAP, "axis")}
        </text>
      ))}
      {bandLabels(track, geometry).map(({ y, text }) => (
        <text key={y} className="series-band-label" y={y}>
          {text}
        </text>
      ))}
    </g>
  );
}
