import { type ReactNode, useState } from "react";
import type { AnswerRow } from "../../../main/api/default-responses/answers.ts";
import type { AnswerCriteria, SelectedAnswer } from "../../../main/api/default-responses/default-responses.ts";
import type { Sort } from "../../../main/api/page.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { useSize } from "../../components/use-size.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { OutcomeIcon } from "../transactions/outcomes.tsx";
import { useFrameWidth } from "../transactions/use-frame-width.ts";
import { ANSWER_LOOKS } from "./answer-looks.ts";

const WIDTH_FOR_ALL = 1000;

const deviceColumn = (id: "device" | "asker", title: string): Column<AnswerRow> => ({
  id,
  title,
  width: 140,
  value: (row) => deviceText(row[id]),
  render: (row) => <DeviceLabel device={row[id]} />,
});

function useColumns(): Column<AnswerRow>[] {
  const timeText = useTimeText();
  const frameWidth = useFrameWidth();
  return [
    { id: "frame", title: "Frame", width: frameWidth, align: "right", value: (row) => row.frame },
    { id: "time", title: "Time", width: useTimeWidth(3), align: "right", value: (row) => timeText(row.time) },
    deviceColumn("device", "Device"),
    {
      id: "status",
      title: "Status",
      width: 238,
      value: (row) => row.text,
      render: ({ answer, text }) => (
        <>
          <OutcomeIcon outcome={ANSWER_LOOKS[answer].look} /> {text}
        </>
      ),
    },
    { id: "cluster", title: "Cluster", width: 90, grow: true, value: (row) => row.cluster },
    { id: "command", title: "Command", width: 110, grow: true, value: (row) => row.command },
    deviceColumn("asker", "Sent by"),
    { id: "commandFrame", title: "In frame", width: frameWidth + 8, align: "right", value: (row) => row.commandFrame },
  ];
}

interface AnswerTableProps {
  criteria: AnswerCriteria;
  finding: SelectedAnswer["finding"];
  /** For its bar. */
  children: ReactNode;
}

/** Each Default Response, and each command that lacks one. */
export function AnswerTable({ criteria, finding, children }: AnswerTableProps): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const live = useWorkspace((state) => state.source?.live);
  const [sort, setSort] = useState<Sort>();
  const columns = useColumns();
  const [measure, { width }] = useSize<HTMLElement>();
  const { rows, rowOf } = engine.defaultResponses;
  return (
    <section ref={measure} className="view" aria-label="List of Default Responses">
      <div className="pane-bar">
        <h2>Heard and owed</h2>
        {children}
        <CsvExport name="default-responses" columns={columns} rows={() => pagesOf(rows, criteria, sort)} />
      </div>
      <EngineTable
        label="Default Responses"
        columns={width < WIDTH_FOR_ALL ? columns.slice(0, -1) : columns}
        query={rows}
        argument={criteria}
        sort={sort}
        onSort={setSort}
        selectedIndex={useQuery(rowOf, frame, criteria, sort).data ?? -1}
        onSelect={(row) => selectFrame(row.frame)}
        onActivate={(row) => showFrame(row.frame, "transactions")}
        menu={(row) => frameMenu(row.frame, undefined)}
        follow={live && !sort}
        empty={<p className="pane-hint muted">None of these is left. Choose another row above.</p>}
      />
      {finding && (
        <p className="pane-remark answer-finding" role="note">
          <SeverityIcon severity={finding.severity} />
          {finding.message}
        </p>
      )}
    </section>
  );
}
