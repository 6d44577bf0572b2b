import type { ReactNode } from "react";
import { useSelection } from "../../state/selection.ts";
import { FrameLink } from "../frame-link.tsx";
import { Section } from "../sheet.tsx";
import type { Column } from "./column.ts";
import { CsvExport } from "./csv-export.tsx";
import { ShortTable } from "./short-table.tsx";

interface TableSectionProps<Row> {
  title: string;
  note?: ReactNode;
  /** Goes into the name of its CSV file, before the title. */
  subject: string;
  columns: Column<NoInfer<Row>>[];
  rows: readonly Row[];
}

/** A column of links to frames. A row with the selected frame in its column "frame" is marked. */
export function frameColumn<Row>(frameOf: (row: Row) => number | null, id = "frame", title = "Frame"): Column<Row> {
  return {
    id,
    title,
    width: 64,
    align: "right",
    value: frameOf,
    render: (row) => {
      const frame = frameOf(row);
      return frame !== null && <FrameLink frame={frame} />;
    },
  };
}

/** A section of a sheet that is one table, and is left out while that has no rows. */
export function TableSection<Row>({ title, note, subject, columns, rows }: TableSectionProps<Row>): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  if (rows.length === 0) return null;
  const frames = columns.find(({ id }) => id === "frame");
  return (
    <Section
      title={title}
      note={note}
      tools={<CsvExport name={`${subject}-${title.toLowerCase()}`} columns={columns} rows={rows} />}
    >
      <ShortTable
        label={title}
        columns={columns}
        rows={rows}
        isSelected={(row) => frame !== undefined && frames?.value(row) === frame}
      />
    </Section>
  );
}
