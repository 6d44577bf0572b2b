import { CircleDashed } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Sort } from "../../../main/api/page.ts";
import type { TransactionRow } from "../../../main/api/transactions/transaction-rows.ts";
import type { TransactionCriteria } from "../../../main/api/transactions/transactions.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { useSize } from "../../components/use-size.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { latencyText } from "./latency-text.ts";
import { OUTCOME_LOOKS, OutcomeIcon } from "./outcomes.tsx";
import { useFrameWidth } from "./use-frame-width.ts";

type TransactionColumn = Column<TransactionRow>;

const FRAME: TransactionColumn = { id: "frame", title: "Frame", width: 62, align: "right", value: (row) => row.frame };
const CLUSTER: TransactionColumn = { id: "cluster", title: "Cluster", width: 104, value: (row) => row.cluster };
const REQUEST: TransactionColumn = {
  id: "request",
  title: "Request",
  width: 70,
  grow: true,
  value: (row) => row.request,
};
const RESULT: TransactionColumn = {
  id: "result",
  title: "Result",
  width: 120,
  grow: true,
  sortable: false,
  value: (row) => row.result,
};
const REPLY: TransactionColumn = {
  id: "reply",
  title: "Reply",
  width: 58,
  align: "right",
  value: (row) => row.replyFrame,
};
const LATENCY: TransactionColumn = {
  id: "latency",
  title: "Latency",
  width: 62,
  align: "right",
  value: (row) => row.latencyMs,
  render: (row) => latencyText(row.latencyMs),
};
const OUTCOME: TransactionColumn = {
  id: "outcome",
  title: "Outcome",
  width: 136,
  value: (row) => row.outcome,
  render: ({ outcome }) => (
    <>
      <OutcomeIcon outcome={outcome} /> {OUTCOME_LOOKS[outcome].label}
    </>
  ),
};
const OUTCOME_MARK: TransactionColumn = {
  ...OUTCOME,
  width: 30,
  heading: <CircleDashed />,
  render: ({ outcome }) => <OutcomeIcon outcome={outcome} label={OUTCOME_LOOKS[outcome].label} />,
};

function endColumn(
  id: string,
  title: string,
  endOf: (row: TransactionRow) => TransactionRow["source"],
): TransactionColumn {
  return {
    id,
    title,
    width: 124,
    value: (row) => deviceText(endOf(row)),
    render: (row) => <DeviceLabel device={endOf(row)} />,
  };
}
const FROM = endColumn("source", "From", (row) => row.source);
const TO = endColumn("destination", "To", (row) => row.destination);
const DEVICE = endColumn("device", "Device", (row) => row[row.farEnd]);

const frameList = (id: "requestFrames" | "responseFrames", title: string): TransactionColumn => ({
  id,
  title,
  width: 0,
  value: (row) => row[id].join(" "),
});

/** The fullest set of columns that leaves the request some room. */
function columnsFor(width: number, time: TransactionColumn, frameWidth: number): TransactionColumn[] {
  const [frame, reply] = [FRAME, REPLY].map((column) => ({ ...column, width: frameWidth }));
  const narrowest = [frame, OUTCOME_MARK, DEVICE, REQUEST, LATENCY];
  const sets = [
    [frame, time, OUTCOME, FROM, TO, CLUSTER, REQUEST, RESULT, reply, LATENCY],
    [frame, OUTCOME_MARK, FROM, TO, CLUSTER, REQUEST, reply, LATENCY],
    [frame, OUTCOME_MARK, { ...DEVICE, width: 150 }, REQUEST, reply, LATENCY],
  ];
  return (
    sets.find((columns) => columns.reduce((sum, column) => sum + column.width, REQUEST.width / 2) < width) ?? narrowest
  );
}

export function TransactionTable({ criteria }: { criteria: TransactionCriteria }): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const live = useWorkspace((state) => state.source?.live);
  const [sort, setSort] = useState<Sort>();
  const [measure, { width }] = useSize<HTMLElement>();
  const timeText = useTimeText();
  const time: TransactionColumn = {
    id: "time",
    title: "Time",
    width: useTimeWidth(3),
    align: "right",
    value: (row) => timeText(row.time),
  };
  const saved = [
    ...[FRAME, time, FROM, TO, CLUSTER, REQUEST, OUTCOME, RESULT, REPLY, { ...LATENCY, title: "Latency (ms)" }],
    frameList("requestFrames", "Request frames"),
    frameList("responseFrames", "Response frames"),
  ];
  return (
    <section ref={measure} className="view" aria-label="Table of transactions">
      <div className="pane-bar">
        <h2>Transactions</h2>
        <CsvExport name="transactions" columns={saved} rows={() => pagesOf(engine.transactions.rows, criteria, sort)} />
      </div>
      <EngineTable
        label="Transactions"
        columns={columnsFor(width, time, useFrameWidth())}
        query={engine.transactions.rows}
        argument={criteria}
        sort={sort}
        onSort={setSort}
        selectedIndex={useQuery(engine.transactions.rowOf, frame, criteria, sort).data ?? -1}
        onSelect={(row) => selectFrame(row.frame)}
        onActivate={(row) => showFrame(row.frame)}
        menu={(row) => frameMenu(row.frame, undefined)}
        follow={live && !sort}
        empty={null}
      />
    </section>
  );
}
