import { CircleDashed } from "lucide-react";
import { type ReactNode, useState } from "react";
import { latencyText } from "../../../analysis/results/wording.ts";
import type { Sort } from "../../../main/api/page.ts";
import type { TransactionRow } from "../../../main/api/transactions/transaction-rows.ts";
import type { TransactionCriteria } from "../../../main/api/transactions/transactions.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { useSize } from "../../components/use-size.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { frameMenu } from "../packets/frame-menu.ts";
import { OUTCOME_LOOKS, OutcomeIcon } from "./outcomes.tsx";

type TransactionColumn = Column<TransactionRow>;

const FRAME: TransactionColumn = { id: "frame", title: "Frame", align: "right", value: (row) => row.frame };
const CLUSTER: TransactionColumn = {
  id: "cluster",
  title: "Cluster",
  least: 110,
  spare: 1,
  value: (row) => row.cluster,
};
const REQUEST: TransactionColumn = {
  id: "request",
  title: "Request",
  least: 110,
  grow: true,
  value: (row) => row.request,
};
const RESULT: TransactionColumn = {
  id: "result",
  title: "Result",
  least: 160,
  spare: 2,
  sortable: false,
  value: (row) => row.result,
};
const REPLY: TransactionColumn = {
  id: "reply",
  title: "Reply",
  spare: 4,
  align: "right",
  value: (row) => row.replyFrame,
};
const LATENCY: TransactionColumn = {
  id: "latency",
  title: "Latency",
  align: "right",
  value: (row) => row.latencyMs,
  render: (row) => latencyText(row.latencyMs),
};
const OUTCOME: TransactionColumn = {
  id: "outcome",
  title: "Outcome",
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
    least: 110,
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
  value: (row) => row[id].join(" "),
});

/** A narrower table has one device, the one that is not the hub, and a mark in place of the outcome's name. */
const WIDTH_FOR_BOTH_ENDS = 1000;
const WIDTH_FOR_OUTCOME = 1300;

function columnsFor(width: number, time: TransactionColumn): TransactionColumn[] {
  const outcome = width < WIDTH_FOR_OUTCOME ? OUTCOME_MARK : OUTCOME;
  const ends = width < WIDTH_FOR_BOTH_ENDS ? [DEVICE] : [FROM, TO];
  return [FRAME, { ...time, spare: 3 }, outcome, ...ends, CLUSTER, REQUEST, RESULT, REPLY, LATENCY];
}

export function TransactionTable({ criteria }: { criteria: TransactionCriteria }): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const live = useWorkspace((state) => state.source?.live);
  const [sort, setSort] = useState<Sort>();
  const [measure, { width }] = useSize<HTMLElement>();
  const time = useTimeColumn<TransactionRow>("Time", (row) => row.time);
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
        columns={columnsFor(width, time)}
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
