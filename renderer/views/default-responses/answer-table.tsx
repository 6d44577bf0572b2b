import { type ReactNode, useState } from "react";
import type { AnswerRow } from "../../../main/api/default-responses/answers.ts";
import type { AnswerCriteria, SelectedAnswer } from "../../../main/api/default-responses/default-responses.ts";
import type { Sort } from "../../../main/api/page.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { OutcomeIcon } from "../transactions/outcomes.tsx";
import { ANSWER_LOOKS } from "./answer-looks.ts";

const deviceColumn = (id: "device" | "asker", title: string): Column<AnswerRow> => ({
  id,
  title,
  least: 130,
  value: (row) => deviceText(row[id]),
  render: (row) => <DeviceLabel device={row[id]} />,
});

function useColumns(): Column<AnswerRow>[] {
  return [
    { id: "frame", title: "Frame", align: "right", value: (row) => row.frame },
    { ...useTimeColumn<AnswerRow>("Time", (row) => row.time), spare: 2 },
    deviceColumn("device", "Device"),
    {
      id: "status",
      title: "Status",
      value: (row) => row.text,
      render: ({ answer, text }) => (
        <>
          <OutcomeIcon outcome={ANSWER_LOOKS[answer].look} /> {text}
        </>
      ),
    },
    { id: "cluster", title: "Cluster", least: 110, spare: 0, value: (row) => row.cluster },
    { id: "command", title: "Command", least: 130, grow: true, value: (row) => row.command },
    { ...deviceColumn("asker", "Sent by"), spare: 1 },
    { id: "commandFrame", title: "In frame", spare: 3, align: "right", value: (row) => row.commandFrame },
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
  const { rows, rowOf } = engine.defaultResponses;
  return (
    <section className="view" aria-label="List of Default Responses">
      <div className="pane-bar">
        <h2>Heard and owed</h2>
        {children}
        <CsvExport name="default-responses" columns={columns} rows={() => pagesOf(rows, criteria, sort)} />
      </div>
      <EngineTable
        label="Default Responses"
        columns={columns}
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
