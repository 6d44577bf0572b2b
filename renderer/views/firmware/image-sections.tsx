import { type ReactNode, useRef } from "react";
import type { ImageReport } from "../../../analysis/ota/image-report.ts";
import { coverageText, headerText } from "../../../analysis/results/wording.ts";
import { grouped, hex16 } from "../../../dissectors/notation.ts";
import { ChartExport } from "../../components/chart-export.tsx";
import { SeverityIcon, type Tone } from "../../components/severity.tsx";
import { Facts, Section } from "../../components/sheet.tsx";
import type { Column } from "../../components/table/column.ts";
import { frameColumn, TableSection } from "../../components/table/table-section.tsx";
import { CoverageMap } from "./coverage-map.tsx";

function bytesColumn<Row>(title: string, value: (row: Row) => number): Column<Row> {
  return { id: title, title, width: 80, align: "right", value, render: (row) => grouped(value(row)) };
}

function checksOf({ problems, header, complete }: ImageReport): [Tone, string][] {
  if (problems.length > 0) return problems.map((problem) => ["warning", problem]);
  if (header === null) return [["note", "Without a header, the file cannot be checked."]];
  if (complete) return [["success", "The header, the size and the sub-elements agree."]];
  return [["note", "The header and the size agree, as far as they were heard."]];
}

/** What was heard of an image, in all its transfers, and how that holds against the file format. */
export function ImageSections({ image }: { image: ImageReport }): ReactNode {
  const map = useRef<SVGSVGElement>(null);
  const { key, heardBytes, header, fileName, subElements, missing, disagreements } = image;
  if (heardBytes === 0) {
    return (
      <Section title="Image">
        <p className="muted">No block of it was heard. Sniff nearer to the server or the device's parent.</p>
      </Section>
    );
  }
  return (
    <>
      <Section
        title="Image"
        note={`${coverageText(image)} heard`}
        tools={<ChartExport chart={map} name={`${key}-coverage`} />}
      >
        <CoverageMap ref={map} image={image} />
        <Facts
          facts={[
            ["Header", <bdi key="header">{headerText(header)}</bdi>],
            ["File name", fileName],
          ]}
        />
        <ul className="image-checks" aria-label="Checks">
          {checksOf(image).map(([tone, text]) => (
            <li key={text}>
              <SeverityIcon severity={tone} />
              {text}
            </li>
          ))}
        </ul>
      </Section>
      <TableSection<ImageReport["subElements"][number]>
        title="Sub-elements"
        subject={key}
        rows={subElements}
        columns={[
          { id: "tag", title: "Tag", width: 0, grow: true, value: ({ name, tag }) => name ?? hex16(tag) },
          { id: "heard", title: "Heard", width: 56, value: ({ complete }) => (complete ? "whole" : "in part") },
          bytesColumn("Offset", ({ offset }) => offset),
          bytesColumn("Bytes", ({ length }) => length),
        ]}
      />
      <TableSection<ImageReport["missing"][number]>
        title="Missing ranges"
        note="zigscope ota can fill them from other captures"
        subject={key}
        rows={missing}
        columns={[
          bytesColumn("First byte", ({ start }) => start),
          bytesColumn("Last byte", ({ end }) => end - 1),
          bytesColumn("Bytes", ({ start, end }) => end - start),
        ]}
      />
      <TableSection<ImageReport["disagreements"][number]>
        title="Blocks that disagree"
        subject={key}
        rows={disagreements}
        columns={[
          bytesColumn("At offset", ({ offset }) => offset),
          frameColumn(({ kept }) => kept.frame, "kept", "Frame kept"),
          frameColumn(({ other }) => other.frame, "frame", "Left out"),
        ]}
      />
    </>
  );
}
