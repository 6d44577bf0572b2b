import { ListChecks } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { Sort } from "../../../main/api/page.ts";
import type { Family, ProcedureRow } from "../../../main/api/procedures/procedure-rows.ts";
import type { ProcedureCriteria, ProcedureTally } from "../../../main/api/procedures/procedures.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Segmented } from "../../components/segmented.tsx";
import { Split } from "../../components/split.tsx";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useProcedureColumns } from "./procedure-columns.tsx";
import { ProcedureDetail } from "./procedure-detail.tsx";
import { ProcedureTimeline } from "./procedure-timeline.tsx";
import "./procedures.css";

export function ProceduresView(): ReactNode {
  const [criteria, setCriteria] = useState<ProcedureCriteria>({});
  const [sort, setSort] = useState<Sort>();
  const [chosen, setChosen] = useState<string>();
  const timeline = useRef<SVGSVGElement>(null);
  const columns = useProcedureColumns();
  const frame = useSelection((selection) => selection.frame);
  const { data: tally, error } = useQuery(engine.procedures.tally, criteria);
  const detailOf = useQuery(engine.procedures.detail, chosen, criteria, sort).data;

  // A frame leads to its procedure, once: the user may then choose another.
  const followed = useRef<number>(undefined);
  const ofFrame = useQuery(frame ? engine.procedures.ofFrame : undefined, frame ?? 0);
  useEffect(() => {
    const procedures = ofFrame.stale ? undefined : ofFrame.data;
    if (!procedures || followed.current === frame) return;
    followed.current = frame;
    const [likeliest] = procedures;
    if (!likeliest) return;
    setChosen(likeliest.key);
    setCriteria(({ family, troubled }) => ({
      family: family && likeliest.family,
      troubled: troubled && likeliest.troubled,
    }));
  }, [frame, ofFrame.stale, ofFrame.data]);

  /** A step may belong to several procedures, and this one stays. */
  function selectStep(step: number): void {
    followed.current = step;
    selectFrame(step);
  }

  /** The frame's detail keeps up if it is open, but is not opened: the procedure needs the room more. */
  function choose({ key, keyFrame }: Pick<ProcedureRow, "key" | "keyFrame">): void {
    setChosen(key);
    if (frame !== undefined) selectStep(keyFrame);
  }

  if (error) throw new Error(error);
  if (!tally) return null;
  if (tally.all === 0) {
    return (
      <EmptyState icon={ListChecks} title="No procedure has been heard">
        Joins, pairings, key changes, alarms and time requests are shown here step by step. Sniff while a device joins,
        or add the network key under Keys if frames are still encrypted.
      </EmptyState>
    );
  }

  const list = (
    <div className="view">
      <EngineTable
        label="Procedures"
        columns={columns}
        query={engine.procedures.rows}
        argument={criteria}
        sort={sort}
        onSort={setSort}
        selectedIndex={detailOf?.row ?? -1}
        onSelect={choose}
        onActivate={({ keyFrame }) => showFrame(keyFrame)}
        empty={<NoneWanted criteria={criteria} tally={tally} showAll={() => setCriteria({})} />}
      />
    </div>
  );
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="Kind of procedure"
          choices={familyChoices(tally, criteria.family)}
          value={criteria.family ?? "All"}
          onChange={(family) => setCriteria({ ...criteria, family: family === "All" ? undefined : (family as Family) })}
        />
        <label className="only-troubled">
          <input
            type="checkbox"
            checked={criteria.troubled ?? false}
            onChange={({ target }) => setCriteria({ ...criteria, troubled: target.checked })}
          />
          Failed or incomplete <span className="count">{grouped(tally.troubled)}</span>
        </label>
        <span className="spacer" />
        <ChartExport chart={timeline} name="procedures" />
        <CsvExport name="procedures" columns={columns} rows={() => pagesOf(engine.procedures.rows, criteria, sort)} />
      </div>
      <ProcedureTimeline ref={timeline} criteria={criteria} selected={detailOf?.procedure} onChoose={choose} />
      <Split
        id="procedure"
        orientation="horizontal"
        share={54}
        first={list}
        second={
          detailOf && (
            <ProcedureDetail
              procedure={detailOf.procedure}
              onStep={(step) => {
                setChosen(detailOf.procedure.key);
                selectStep(step);
              }}
            />
          )
        }
      />
    </>
  );
}

function familyChoices({ families }: ProcedureTally, chosen: Family | undefined): Record<string, string> {
  const all = { family: "All", count: families.reduce((sum, { count }) => sum + count, 0) };
  const offered = [all, ...families.filter(({ family, count }) => count > 0 || family === chosen)];
  return Object.fromEntries(offered.map(({ family, count }) => [family, `${family} ${grouped(count)}`]));
}

interface NoneWantedProps {
  criteria: ProcedureCriteria;
  tally: ProcedureTally;
  showAll(): void;
}

function NoneWanted({ criteria, tally, showAll }: NoneWantedProps): ReactNode {
  if (tally.families.every(({ count }) => count === 0)) return <NothingMatches things="procedures" />;
  return (
    <EmptyState
      icon={ListChecks}
      title={criteria.troubled ? "None failed or is incomplete" : "None of this kind matches"}
      action={{ label: "Show the others", run: showAll }}
    >
      The choices above hide the other procedures.
    </EmptyState>
  );
}
