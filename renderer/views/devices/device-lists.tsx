// The short tables on a device's page.

import type { ReactNode } from "react";
import { linkText, nameOrId } from "../../../analysis/results/wording.ts";
import { printable } from "../../../dissectors/notation.ts";
import type { DevicePage } from "../../../main/api/devices/devices.ts";
import { PROCEDURE_TONES } from "../../../main/api/outcome-tones.ts";
import type { ProcedureRow } from "../../../main/api/procedures/procedure-rows.ts";
import { DeviceLink } from "../../components/device-link.tsx";
import { FrameLink } from "../../components/frame-link.tsx";
import { SeverityBadge } from "../../components/severity.tsx";
import { frameColumn, TableSection } from "../../components/table/table-section.tsx";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { showFrame } from "../../state/selection.ts";
import { useMomentText, useTimeText } from "../../state/time-format.ts";

interface Props {
  device: DevicePage;
}

const MOST_PROCEDURES = 2000;
const QUALITY_TONES = { good: "success", fair: "warning", poor: "error" } as const;

export function Addresses({ device }: Props): ReactNode {
  const timeText = useTimeText();
  const momentText = useMomentText();
  return (
    <TableSection
      title="Addresses"
      subject={device.address}
      rows={device.addressTimes}
      columns={[
        {
          id: "address",
          title: "Short address",
          width: 100,
          value: ({ address }) => address,
          render: ({ address }) => <span className="mono">{address}</span>,
        },
        {
          id: "from",
          title: "First heard",
          width: 0,
          grow: true,
          value: ({ from }) => timeText(from),
          render: ({ from, firstFrame }) => <FrameLink frame={firstFrame}>{momentText(from)}</FrameLink>,
        },
        {
          id: "to",
          title: "Last heard",
          width: 0,
          grow: true,
          value: ({ to }) => timeText(to),
          render: ({ to, lastFrame }) => <FrameLink frame={lastFrame}>{momentText(to)}</FrameLink>,
        },
      ]}
    />
  );
}

export function Procedures({ device }: Props): ReactNode {
  const time = useTimeColumn<ProcedureRow>("Time", (row) => row.time);
  const page = useQuery(engine.procedures.rows, { start: 0, count: MOST_PROCEDURES }, { device: device.id }).data;
  return (
    <TableSection
      title="Procedures"
      note={page && page.total > page.rows.length && `the first ${page.rows.length} of ${page.total}`}
      subject={device.address}
      rows={page?.rows ?? []}
      columns={[
        {
          id: "title",
          title: "Procedure",
          width: 0,
          grow: true,
          value: ({ title }) => title,
          render: ({ title, frame }) => (
            <button type="button" className="link" onClick={() => showFrame(frame, "procedures")}>
              {title}
            </button>
          ),
        },
        {
          id: "outcome",
          title: "Outcome",
          width: 100,
          value: ({ outcome }) => outcome,
          render: ({ outcome }) => <SeverityBadge severity={PROCEDURE_TONES[outcome]}>{outcome}</SeverityBadge>,
        },
        { ...time, width: 150 },
      ]}
    />
  );
}

export function Bindings({ device }: Props): ReactNode {
  const origin = device.bindings.find((binding) => binding.origin)?.origin;
  return (
    <TableSection<DevicePage["bindings"][number]>
      title="Bindings"
      note={origin && `those with no frame are from ${origin}`}
      subject={device.address}
      rows={device.bindings}
      columns={[
        { id: "endpoint", title: "Endpoint", width: 64, value: ({ endpoint }) => endpoint },
        { id: "cluster", title: "Cluster", width: 0, grow: true, value: ({ cluster }) => nameOrId(cluster) },
        { id: "target", title: "Bound to", width: 0, grow: true, value: ({ target }) => target },
        frameColumn(({ frame }) => frame),
      ]}
    />
  );
}

export function Memberships({ device }: Props): ReactNode {
  const rows = device.endpoints.flatMap(({ endpoint, groups, scenes }) =>
    [...groups.map((group) => ({ ...group, scene: undefined })), ...scenes].map((each) => ({ ...each, endpoint })),
  );
  return (
    <TableSection
      title="Groups and scenes"
      subject={device.address}
      rows={rows}
      columns={[
        { id: "endpoint", title: "Endpoint", width: 64, value: ({ endpoint }) => endpoint },
        { id: "group", title: "Group", width: 72, value: ({ group }) => group },
        { id: "scene", title: "Scene", width: 56, value: ({ scene }) => scene },
        { id: "name", title: "Name", width: 0, grow: true, value: ({ name }) => name && printable(name) },
      ]}
    />
  );
}

export function Links({ device }: Props): ReactNode {
  return (
    <TableSection
      title="Links"
      subject={device.address}
      rows={device.neighbours}
      columns={[
        {
          id: "device",
          title: "Neighbour",
          width: 0,
          grow: true,
          value: ({ device: other }) => other.label,
          render: ({ neighbour }) => <DeviceLink device={neighbour} />,
        },
        {
          id: "quality",
          title: "Quality",
          width: 68,
          value: ({ quality }) => quality,
          render: ({ quality }) =>
            quality === "unknown" ? (
              <span className="muted">unknown</span>
            ) : (
              <SeverityBadge severity={QUALITY_TONES[quality]}>{quality}</SeverityBadge>
            ),
        },
        { id: "heard", title: "Heard", width: 0, grow: true, value: linkText },
      ]}
    />
  );
}
