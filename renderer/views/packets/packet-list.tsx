import { Bookmark, EyeOff, Inbox, MessageSquareText } from "lucide-react";
import type { ReactNode } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { PacketRow } from "../../../main/api/packets/packets.ts";
import type { Sort } from "../../../main/api/page.ts";
import type { ListLayout } from "../../../main/storage/packet-list.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import type { MenuItem } from "../../components/menu.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { pagesOf, saveCsv } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { copyText } from "../../components/toast.tsx";
import { useCopying } from "../../components/use-copying.ts";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { menuItemsOf } from "../../shell/toolbar.tsx";
import { commandItem } from "../../state/commands.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { useSelection } from "../../state/selection.ts";
import { changeSettings, useSettings } from "../../state/settings.ts";
import { useTimeReference, useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { columnItems, columnOrder, columnsMenu, FIELD_COLUMN } from "./column-menu.tsx";
import { frameMenu } from "./frame-menu.ts";
import { ListBar } from "./list-bar.tsx";
import { useListState } from "./list-state.ts";
import { selectionHandlers, selectRow } from "./row-selection.ts";
import "./packet-list.css";

const DIGIT_WIDTH = 8;

const LONGEST_COMMENT_SHOWN = 40;

const shortened = (text: string): string =>
  text.length > LONGEST_COMMENT_SHOWN ? `${text.slice(0, LONGEST_COMMENT_SHOWN)}…` : text;

const deviceColumn = (id: "source" | "destination", title: string): Column<PacketRow> => ({
  id,
  title,
  width: 150,
  value: (row) => row[id] && deviceText(row[id]),
  render: (row) => <DeviceLabel device={row[id]} />,
});

function useColumns(fields: string[], layout: ListLayout): Column<PacketRow>[] {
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
  const all: Column<PacketRow>[] = [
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
          {row.comment && (
            <bdi className="packet-comment">
              <MessageSquareText role="img" aria-label="comment" />
              {shortened(row.comment)}
            </bdi>
          )}
          {row.summary}
        </>
      ),
    },
  ];
  return columnOrder(layout, fields).flatMap((id) => all.find((column) => column.id === id) ?? []);
}

export function PacketList(): ReactNode {
  const layout = useListState((state) => state.layout);
  return layout && <List layout={layout} />;
}

const classesOf = ({ marked, routine, copy, rule }: PacketRow): string =>
  [marked && "marked", (routine || copy) && "routine", rule && `coloured colour-${rule.colour}`]
    .filter(Boolean)
    .join(" ");

function List({ layout }: { layout: ListLayout }): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const secrets = useSelection((selection) => selection.secretsShown);
  const fields = useSettings((settings) => settings.columns);
  const showsDelta = useSettings((settings) => settings.timeFormat.startsWith("delta"));
  const live = useWorkspace((state) => state.source?.live);
  const { sort, selected = 0 } = useListState();
  const selectedIndex = useQuery(engine.packets.rowOf, frame).data ?? -1;
  const columns = useColumns(fields, layout);
  const argument = { fields, secrets };

  // The time column sorts by what it shows.
  const sortBy = (by: Sort | undefined): Promise<void> =>
    engine.list.sort(by?.column === "time" && showsDelta ? { ...by, column: "delta" } : by);
  const shownSort = sort?.column === "delta" ? { ...sort, column: "time" } : sort;

  const rowsAsText = async (): Promise<string> => {
    const rows = await engine.packets.selectedRows(useSelection.getState().frame, argument);
    return rows.map((row) => columns.map((column) => column.value(row) ?? "").join("\t")).join("\n");
  };
  useCopying("[role=grid][aria-label=Packets]", rowsAsText);

  const listItems = (): MenuItem[] => [
    { label: "Columns", submenu: columnsMenu(columns, layout) },
    { label: "Time", submenu: menuItemsOf("Time") },
    {
      label: "Save the list as CSV",
      run: () => saveCsv({ name: "packets", columns, rows: () => pagesOf(engine.packets.rows, argument) }),
    },
  ];
  const selectionItems = (): MenuItem[] => [
    { label: `Copy ${grouped(selected)} rows`, run: async () => copyText(await rowsAsText()) },
    { ...commandItem("mark"), label: "Mark or unmark them" },
    { ...commandItem("export"), label: "Export them…" },
  ];

  return (
    <div className="view packet-list" {...selectionHandlers}>
      <ListBar columnsMenu={() => columnsMenu(columns, layout)} />
      <EngineTable
        label="Packets"
        columns={columns}
        query={engine.packets.rows}
        argument={argument}
        sort={shownSort}
        onSort={sortBy}
        selectedIndex={selectedIndex}
        onSelect={selectRow}
        isInSelection={selected > 0 ? (row) => row.selected : undefined}
        onActivate={() => {
          changeSettings({ detailShown: true });
          document.querySelector<HTMLElement>("[role=tree]")?.focus();
        }}
        menu={async (row, column) => [
          ...(row.selected && selected > 1
            ? selectionItems()
            : await frameMenu(row.frame, column?.id.replace(FIELD_COLUMN, ""))),
          "line",
          ...listItems(),
        ]}
        headerMenu={({ id }) => [...columnItems(id, columns, layout), "line", ...listItems()]}
        rowClass={classesOf}
        follow={live && !sort}
        empty={<NoPackets />}
      />
    </div>
  );
}

function NoPackets(): ReactNode {
  const { progress, source, frames } = useWorkspace();
  const narrowed = useIsNarrowed();
  const { routine = 0, isBusy } = useListState();
  if (progress || isBusy) return null;
  if (routine > 0) {
    return (
      <EmptyState icon={EyeOff} title="Only routine frames">
        Every frame here is an ack, a poll, a link status or a repeat. Turn off "Hide routine" to see them.
      </EmptyState>
    );
  }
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
