import { ChartLine, CircleCheck, Focus, KeyRound, MoveHorizontal, SearchX, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { PointRow } from "../../../main/api/reporting/reporting.ts";
import type { Outline, OutlineCriteria, Scope } from "../../../main/api/reporting/series-outline.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Segmented } from "../../components/segmented.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { runCommand } from "../../state/commands.ts";
import { SeriesChart } from "./series-chart.tsx";
import { useTimeZoom } from "./use-time-zoom.ts";
import "./reporting.css";

const CSV_COLUMNS: Column<PointRow>[] = Object.entries<Column<PointRow>["value"]>({
  device: ({ device }) => device.address,
  name: ({ device }) => device.name,
  endpoint: ({ endpoint }) => endpoint,
  cluster: ({ cluster }) => cluster,
  attribute: ({ attribute }) => attribute,
  frame: ({ frame }) => frame,
  time: ({ time }) => time.toFixed(6),
  source: ({ source }) => source,
  value: ({ value }) => value,
  unit: ({ unit }) => unit,
  text: ({ text }) => text,
}).map(([id, value]) => ({ id, title: id, width: 0, value }));

export function ReportingView(): ReactNode {
  const [criteria, setCriteria] = useState<OutlineCriteria>({ scope: "followed", search: "" });
  const { data: outline, error } = useQuery(engine.reporting.outline, criteria);
  const zoom = useTimeZoom();
  const chart = useRef<SVGSVGElement>(null);
  if (error) throw new Error(error);
  if (!outline) return null;
  if (outline.total === 0) return <NoSeries />;

  const labelled = (label: string, scope: Scope): string => `${label} ${grouped(outline.counts[scope])}`;
  const listed = (): number[] => outline.devices.flatMap(({ series }) => series);
  const { isZoomed } = zoom;
  const zoomButtons = [
    { label: "Zoom in", hint: "+, a drag, or Ctrl and the wheel", Icon: ZoomIn, run: () => zoom.scale(0.5) },
    { label: "Zoom out", hint: "−", Icon: ZoomOut, run: () => zoom.scale(2), disabled: !isZoomed },
    { label: "Zoom to the listed series", hint: "F for one row", Icon: Focus, run: () => zoom.fit(listed()) },
    { label: "Show the whole capture", hint: "Esc", Icon: MoveHorizontal, run: zoom.reset, disabled: !isZoomed },
  ];
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="Series to show"
          choices={{
            followed: labelled("Reported", "followed"),
            faulty: labelled("Overdue or refused", "faulty"),
            all: labelled("All", "all"),
          }}
          value={criteria.scope}
          onChange={(scope) => setCriteria({ ...criteria, scope })}
        />
        <input
          type="search"
          className="input series-search"
          aria-label="Find a series"
          placeholder="Device, cluster or attribute"
          value={criteria.search}
          onChange={(event) => setCriteria({ ...criteria, search: event.target.value })}
        />
        <span className="spacer" />
        <span className="series-tools">
          {zoomButtons.map(({ label, hint, Icon, run, disabled }) => (
            <button
              key={label}
              type="button"
              className="button quiet icon"
              aria-label={label}
              title={`${label} (${hint})`}
              disabled={disabled}
              onClick={run}
            >
              <Icon />
            </button>
          ))}
        </span>
        <span className="series-tools">
          <ChartExport chart={chart} name="reporting" />
          <CsvExport name="reports" columns={CSV_COLUMNS} rows={() => pagesOf(engine.reporting.points, criteria)} />
        </span>
      </div>
      {outline.devices.length > 0 ? (
        <SeriesChart devices={outline.devices} zoom={zoom} chart={chart} />
      ) : (
        <NoneListed outline={outline} criteria={criteria} onChange={setCriteria} />
      )}
    </>
  );
}

function NoSeries(): ReactNode {
  const live = useWorkspace((state) => state.source?.live);
  const facts = useQuery(engine.traffic.facts).data;
  if (!facts) return null;
  if (facts.undecrypted > facts.opened)
    return (
      <EmptyState
        icon={KeyRound}
        title="The values are encrypted"
        action={{ label: "Add a key", run: () => runCommand("keys") }}
      >
        Give the network key, or capture a device joining.
      </EmptyState>
    );
  return (
    <EmptyState icon={ChartLine} title={live ? "No value heard yet" : "No value was heard"}>
      Reports and read responses are charted here. {live ? "Wait" : "Capture for longer"}, or make a device report:
      switch it, warm it or press its button.
    </EmptyState>
  );
}

interface NoneListedProps {
  outline: Outline;
  criteria: OutlineCriteria;
  onChange(criteria: OutlineCriteria): void;
}

function NoneListed({ outline: { counts }, criteria, onChange }: NoneListedProps): ReactNode {
  const showAll = { label: "Show all series", run: () => onChange({ ...criteria, scope: "all" }) };
  if (counts.all > 0 && criteria.scope === "faulty")
    return (
      <EmptyState icon={CircleCheck} title="No report is overdue, and none was refused" action={showAll}>
        A device is held only to a configuration that it was heard to accept. Reconfigure it while sniffing.
      </EmptyState>
    );
  if (counts.all > 0)
    return (
      <EmptyState icon={ChartLine} title="No report was heard" action={showAll}>
        Some attributes were read, and did not change.
      </EmptyState>
    );
  if (criteria.search.trim() === "") return <NothingMatches things="series" />;
  return (
    <EmptyState
      icon={SearchX}
      title="No series has that name"
      action={{ label: "Clear the search", run: () => onChange({ ...criteria, search: "" }) }}
    >
      Try part of the name of a device, cluster or attribute, or an address such as 0x1a2b.
    </EmptyState>
  );
}
