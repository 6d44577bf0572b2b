import { Bookmark, Inbox } from "lucide-react";
import type { ReactNode } from "react";
import type { PacketRow } from "../../../main/api/packets/packets.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import type { MenuItem } from "../../components/menu.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { pagesOf, saveCsv } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { menuItemsOf } from "../../shell/toolbar.tsx";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { selectFrame, useSelection } from "../../state/selection.ts";
import { changeSettings, useSettings } from "../../state/settings.ts";
import { useTimeReference, useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { frameMenu } from "./frame-menu.ts";
import "./packet-list.css";

const FIELD_COLUMN = "field:";
const DIGIT_WIDTH = 8;

const deviceColumn = (id: "source" | "destination", title: string): Column<PacketRow> => ({
  id,
  title,
  width: 150,
  value: (row) => row[id] && deviceText(row[id]),
  render: (row) => <DeviceLabel device={row[id]} />,
});

function useColumns(fields: string[]): Column<PacketRow>[] {
  const digits = useWorkspace((state) => String(state.frames).length);
  const format = useSettings((settings) => settings.timeFormat);
  const reference = useTimeReference((state) => state.frame);
  const titles = useQuery(engine.packets.fieldTitles, fields).data;
  const timeText = useTimeText();
  const timeWidth = useTimeWidth();
  const time = (row: PacketRow): string => {
    if (format === "delta" || format === "delta-shown")
      return (format === "delta" ? row.delta : row.deltaShown).toFixed(6);
    return timeText(row.time, 6);
  };
  return [
    {
      id: "frame",
      title: "No.",
      width: 28 + Math.max(3, digits) * DIGIT_WIDTH,
      align: "right",
      value: (row) => row.frame,
      render: (row) => (
        <span className="muted">
          {row.marked && <Bookmark className="packet-mark" role="img" aria-label="marked" />}
          {row.frame}
        </span>
      ),
    },
    {
      id: "time",
      title: format.startsWith("delta") ? "Delta" : "Time",
      width: timeWidth,
      align: "right",
      value: time,
      render: (row) =>
        row.frame === reference && format === "relative" ? (
          <b>reference</b>
        ) : (
          <span className="muted">{time(row)}</span>
        ),
    },
    deviceColumn("source", "Source"),
    deviceColumn("destination", "Destination"),
    { id: "subject", title: "Protocol", width: 104, value: (row) => row.subject },
    ...fields.map((field, index) => ({
      id: FIELD_COLUMN + field,
      title: titles?.[index] ?? field,
      width: 110,
      value: (row: PacketRow) => row.fields[index],
    })),
    {
      id: "summary",
      title: "Summary",
      width: 220,
      grow: true,
      value: (row) => row.summary,
      render: (row) => (
        <>
          {row.severity && <SeverityIcon severity={row.severity} />}
          {row.copy && <span className="packet-copy">{row.copy}</span>}
          {row.summary}
        </>
      ),
    },
  ];
}

export function PacketList(): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const secrets = useSelection((selection) => selection.secretsShown);
  const fields = useSettings((settings) => settings.columns);
  const live = useWorkspace((state) => state.source?.live);
  const selectedIndex = useQuery(engine.packets.rowOf, frame).data ?? -1;
  const columns = useColumns(fields);
  const argument = { fields, secrets };

  const headerMenu = ({ id }: Column<PacketRow>): MenuItem[] => [
    id.startsWith(FIELD_COLUMN) && {
      label: "Remove this column",
      run: () => changeSettings({ columns: fields.filter((field) => FIELD_COLUMN + field !== id) }),
    },
    "line",
    ...menuItemsOf("Time"),
    "line",
    {
      label: "Save the list as CSV",
      run: () => saveCsv({ name: "packets", columns, rows: () => pagesOf(engine.packets.rows, argument) }),
    },
  ];

  return (
    <div className="view packet-list">
      <EngineTable
        label="Packets"
        columns={columns}
        query={engine.packets.rows}
        argument={argument}
        selectedIndex={selectedIndex}
        onSelect={(row) => selectFrame(row.frame)}
        onActivate={() => {
          changeSettings({ detailShown: true });
          document.querySelector<HTMLElement>("[role=tree]")?.focus();
        }}
        menu={async (row, column) => [
          ...(await frameMenu(row.frame, column?.id.replace(FIELD_COLUMN, ""))),
          "line",
          { label: "Columns", submenu: [...fields.map(removalOf), "line", ...headerMenu(columns[0])] },
        ]}
        headerMenu={headerMenu}
        rowClass={(row) => `${row.marked ? "marked" : ""} ${row.routine || row.copy ? "routine" : ""}`}
        follow={live}
        empty={<NoPackets />}
      />
    </div>
  );
}

function removalOf(field: string): MenuItem {
  const others = useSettings.getState().columns.filter((each) => each !== field);
  return { label: `Remove ${field}`, run: () => changeSettings({ columns: others }) };
}

function NoPackets(): ReactNode {
  const { progress, source, frames } = useWorkspace();
  const narrowed = useIsNarrowed();
  if (progress) return null;
  if (narrowed && frames > 0) return <NothingMatches things="frames" />;
  return source?.live ? (
    <EmptyState icon={Inbox} title="Listening">
      Frames appear here as they are heard. If none come, work a switch or a lamp, or try another channel.
    </EmptyState>
  ) : (
    <EmptyState icon={Inbox} title="This capture holds no frames">
      Open another file, or sniff a channel that has traffic.
    </EmptyState>
  );
}
