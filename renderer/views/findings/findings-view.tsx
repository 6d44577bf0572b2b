import { CircleCheck, KeyRound } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { counted, grouped } from "../../../dissectors/notation.ts";
import type { FindingPlace, SeverityChoice } from "../../../main/api/findings/findings.ts";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Segmented } from "../../components/segmented.tsx";
import { Split } from "../../components/split.tsx";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { runCommand } from "../../state/commands.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { selectFrame, showFrame, showView, useSelection } from "../../state/selection.ts";
import { CSV_COLUMNS, findingMenu, useGroupColumns, useOccurrenceColumns } from "./finding-columns.tsx";
import { FindingExplanation } from "./finding-explanation.tsx";
import "./findings.css";

/** So few leave most of the room to the explanation. */
const FEW_GROUPS = 4;

const placeOf = ({ group, frame, nth }: FindingPlace): FindingPlace => ({ group, frame, nth });

export function FindingsView(): ReactNode {
  const [severity, setSeverity] = useState<SeverityChoice>("all");
  // `cited` is a frame chosen from the finding's evidence, which must not lead on to a finding of its own.
  const [held, setHeld] = useState<{ place?: FindingPlace; cited?: number }>({});
  const frame = useSelection((selection) => selection.frame);
  const lastSeen = useRef(frame);
  const census = useQuery(engine.findings.census).data;
  const located = useQuery(engine.findings.locate, frame === held.cited ? undefined : frame, held.place, severity);
  const groupColumns = useGroupColumns();
  const occurrenceColumns = useOccurrenceColumns();

  const shown = located.data;
  const settled = located.stale || frame === undefined ? undefined : shown?.finding;
  useEffect(() => {
    if (settled) setHeld(({ cited }) => ({ place: placeOf(settled), cited: cited === frame ? cited : undefined }));
  }, [settled, frame]);

  // Another view may lead here to a finding of any severity.
  useEffect(() => {
    const selected = (): number | undefined => useSelection.getState().frame;
    if (lastSeen.current !== selected()) setSeverity("all");
    return () => {
      lastSeen.current = selected();
    };
  }, []);

  if (!census) return null;
  if (census.all === 0) return <NoFindings />;

  const choose = (finding: FindingPlace): void => {
    setHeld({ place: placeOf(finding) });
    selectFrame(finding.frame);
  };
  const rowActions = { onSelect: choose, onActivate: (row: FindingPlace) => showFrame(row.frame), menu: findingMenu };
  const labelled = (label: string, choice: SeverityChoice): string => `${label} ${grouped(census[choice])}`;

  return (
    <>
      <div className="view-bar">
        <Segmented<SeverityChoice>
          label="Severity"
          choices={{
            all: labelled("All", "all"),
            error: labelled("Errors", "error"),
            warning: labelled("Warnings", "warning"),
            note: labelled("Notes", "note"),
          }}
          value={severity}
          onChange={setSeverity}
        />
        <span className="spacer" />
        <CsvExport
          name="findings"
          columns={CSV_COLUMNS}
          rows={() => pagesOf(engine.findings.everyOccurrence, severity)}
        />
      </div>
      <Split
        id="findings"
        orientation="vertical"
        share={census.all > FEW_GROUPS ? 56 : 72}
        first={
          <div className="view">
            <EngineTable
              label="Findings"
              columns={groupColumns}
              query={engine.findings.groups}
              argument={severity}
              selectedIndex={shown?.index ?? -1}
              {...rowActions}
              empty={
                <EmptyState title={`No ${severity}s`} action={{ label: "Show all", run: () => setSeverity("all") }}>
                  There are findings of another severity.
                </EmptyState>
              }
            />
          </div>
        }
        second={
          shown && (
            <div className="finding-pane">
              <FindingExplanation
                key={`about ${shown.finding.group}`}
                located={shown}
                onCited={(cited) => {
                  setHeld({ place: placeOf(shown.finding), cited });
                  selectFrame(cited);
                }}
              />
              {shown.count > 1 && (
                <div className="view finding-occurrences">
                  <EngineTable
                    key={shown.finding.group}
                    label="Occurrences"
                    columns={occurrenceColumns}
                    query={engine.findings.occurrences}
                    argument={shown.finding.group}
                    selectedIndex={shown.occurrence}
                    {...rowActions}
                    empty={null}
                  />
                </div>
              )}
            </div>
          )
        }
      />
    </>
  );
}

function NoFindings(): ReactNode {
  const { undecrypted, needsKey } = useQuery(engine.traffic.facts).data ?? {};
  const live = useWorkspace((state) => state.source?.live);
  if (useIsNarrowed()) return <NothingMatches things="findings" />;
  if (undecrypted === undefined) return null;
  if (needsKey)
    return (
      <EmptyState
        icon={KeyRound}
        title="Nothing found in what could be read"
        action={{ label: "Add a key", run: () => runCommand("keys") }}
      >
        {counted(undecrypted, "frame")} could not be decrypted, and so not checked.
      </EmptyState>
    );
  return (
    <EmptyState
      icon={CircleCheck}
      title={live ? "Nothing found so far" : "Nothing found"}
      action={{ label: "See the transactions", run: () => showView("transactions") }}
    >
      No refusal, missing answer, late report or failed join was heard.{" "}
      {live
        ? "Make the fault happen while the sniffer runs."
        : "If a fault remains, capture while it happens, near the device."}
    </EmptyState>
  );
}
