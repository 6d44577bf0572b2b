import { HardDriveDownload } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Segmented } from "../../components/segmented.tsx";
import { CsvExport } from "../../components/table/csv-export.tsx";
import { Table } from "../../components/table/table.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { selectFrame, showFrame, useSelection } from "../../state/selection.ts";
import { useInquiryColumns, useTransferColumns } from "./firmware-columns.tsx";
import { TransferPage } from "./transfer-page.tsx";
import "./firmware.css";

const [HEADER_HEIGHT, ROW_HEIGHT, MOST_ROWS] = [26, 22, 5.5];

export function FirmwareView(): ReactNode {
  const { data: overview, error } = useQuery(engine.firmware.overview);
  const [asked, setAsked] = useState<"transfers" | "queries">();
  const [chosen, setChosen] = useState<number>();
  const frame = useSelection((selection) => selection.frame);
  const transferColumns = useTransferColumns();
  const inquiryColumns = useInquiryColumns();

  useEffect(() => {
    if (!frame) return;
    void engine.firmware.transferOf(frame).then((transfer) => transfer && setChosen(transfer));
  }, [frame]);

  if (error) throw new Error(error);
  if (!overview) return null;
  const { transfers, inquiries, hidden } = overview;
  const noTransfers =
    hidden > 0 ? (
      <NothingMatches things="firmware transfers" />
    ) : (
      <EmptyState icon={HardDriveDownload} title="No firmware transfer has been heard">
        Start an update from the hub while sniffing, with the network key added under Keys. Its progress shows here, and
        its image can be saved.
      </EmptyState>
    );
  if (transfers.length + inquiries.length === 0) return noTransfers;

  const mode = asked ?? (transfers.length > 0 ? "transfers" : "queries");
  const transfer = transfers.find((each) => each.frame === chosen) ?? transfers.at(0);
  return (
    <>
      <div className="view-bar">
        <Segmented
          label="Show"
          choices={{ transfers: `Transfers ${transfers.length}`, queries: `Queries ${inquiries.length}` }}
          value={mode}
          onChange={setAsked}
        />
        <span className="muted truncate spacer">
          {mode === "queries" && "Devices that asked for an update, and the version that each runs"}
        </span>
        {mode === "transfers" ? (
          <CsvExport name="transfers" columns={transferColumns} rows={transfers} />
        ) : (
          <CsvExport name="firmware-queries" columns={inquiryColumns} rows={inquiries} />
        )}
      </div>
      {mode === "transfers" && !transfer && noTransfers}
      {mode === "transfers" && transfer && (
        <>
          <div
            className="transfer-list"
            style={{ height: HEADER_HEIGHT + ROW_HEIGHT * Math.min(MOST_ROWS, transfers.length) }}
          >
            <Table
              label="Transfers"
              columns={transferColumns}
              rows={transfers}
              isSelected={(row) => row === transfer}
              onSelect={(row) => setChosen(row.frame)}
              onActivate={(row) => showFrame(row.frame)}
            />
          </div>
          <TransferPage key={transfer.frame} transfer={transfer} />
        </>
      )}
      {mode === "queries" && inquiries.length === 0 && (
        <EmptyState title="No query for an update matches">
          Devices ask about once a day, and soon after they join. Widen the filter, or sniff for longer.
        </EmptyState>
      )}
      {mode === "queries" && inquiries.length > 0 && (
        <Table
          label="Queries"
          columns={inquiryColumns}
          rows={inquiries}
          isSelected={(row) => row.frame === frame}
          onSelect={(row) => selectFrame(row.frame)}
          onActivate={(row) => showFrame(row.frame)}
        />
      )}
    </>
  );
}
