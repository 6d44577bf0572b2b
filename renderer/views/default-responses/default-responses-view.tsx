import { FunnelX, Reply } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { Answer, AnswerTally } from "../../../main/api/default-responses/answers.ts";
import type { DrawChart } from "../../components/chart-export.tsx";
import { ChartExport } from "../../components/chart-export.tsx";
import { deviceText } from "../../components/device-label.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Split } from "../../components/split.tsx";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { useSelection } from "../../state/selection.ts";
import { NarrowedTo } from "../transactions/narrowed-to.tsx";
import { NothingReadable } from "../transactions/nothing-readable.tsx";
import { OutcomeToggles } from "../transactions/outcomes.tsx";
import { ANSWER_LOOKS, ANSWERS } from "./answer-looks.ts";
import { AnswerTable } from "./answer-table.tsx";
import { TALLY_COLUMNS, TallyChart } from "./tally-chart.tsx";
import "../transactions/panes.css";
import "./default-responses.css";

export function DefaultResponsesView(): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const [answers, setAnswers] = useState<Answer[]>([]);
  const [tally, setTally] = useState<AnswerTally>();
  const chart = useRef<DrawChart>(null);
  const totals = useQuery(engine.defaultResponses.totals).data;
  const selected = useQuery(engine.defaultResponses.ofFrame, frame).data;
  const isNarrowed = useIsNarrowed();
  const isBusy = useWorkspace((state) => state.progress?.done !== undefined);

  // A frame chosen elsewhere must lead to its row.
  const [ledTo, setLedTo] = useState<number>();
  if (selected?.frame !== ledTo) {
    setLedTo(selected?.frame);
    if (selected && !answers.includes(selected.answer)) setAnswers([]);
    if (selected && selected.key !== tally?.key) setTally(undefined);
  }

  if (!totals) return null;
  const hasNone = (kinds: Answer[]): boolean => kinds.every((answer) => totals[answer] === 0);
  if (hasNone(ANSWERS)) {
    if (isBusy) return null;
    if (isNarrowed) return <NothingMatches things="Default Responses" />;
    return (
      <NothingReadable icon={Reply} title="No Default Responses heard or owed">
        A device sends one for a command that has no response of its own.
      </NothingReadable>
    );
  }

  const table = (
    <AnswerTable criteria={{ key: tally?.key, answers }} finding={selected?.finding}>
      {tally && (
        <NarrowedTo text={`${deviceText(tally.device)}, ${tally.cluster}`} onClear={() => setTally(undefined)} />
      )}
    </AnswerTable>
  );
  return (
    <>
      <div className="view-bar">
        <OutcomeToggles
          label="Statuses"
          choices={ANSWERS.map((value) => ({ value, ...ANSWER_LOOKS[value], count: totals[value] }))}
          chosen={answers}
          onChange={setAnswers}
        />
        <span className="spacer" />
        <CsvExport
          name="statuses"
          columns={TALLY_COLUMNS}
          rows={() => pagesOf(engine.defaultResponses.tallies, answers)}
        />
        <ChartExport chart={chart} name="statuses" />
      </div>
      {answers.length > 0 && hasNone(answers) ? (
        <EmptyState
          icon={FunnelX}
          title="None of this kind"
          action={{ label: "Show all statuses", run: () => setAnswers([]) }}
        >
          The choices in the bar above leave none.
        </EmptyState>
      ) : (
        <Split
          id="default-responses"
          orientation="vertical"
          share={58}
          first={<TallyChart answers={answers} chosen={tally} onChoose={setTally} chart={chart} />}
          second={table}
        />
      )}
    </>
  );
}
