import { CornerDownRight } from "lucide-react";
import type { ReactNode } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import type { FindingGroupRow, FindingRow } from "../../../main/api/findings/findings.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import type { MenuItem } from "../../components/menu.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { applyFilter } from "../../state/narrowing.ts";
import { showDevice, showFrame } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";

const SLICE_WIDTH = 2;

/** As `zigscope check --format csv` has them. */
export const CSV_COLUMNS: Column<FindingRow>[] = Object.entries<Column<FindingRow>["value"]>({
  code: ({ kind }) => kind.code,
  severity: ({ severity }) => severity,
  frame: ({ frame }) => frame,
  time: ({ time }) => time.toFixed(6),
  device: ({ device }) => device?.address,
  message: ({ message }) => message,
  evidence: ({ evidence }) => evidence,
  relatedFrames: ({ related }) => related.join(" "),
  id: ({ record }) => record.id,
  cause: ({ record }) => record.cause,
  ieee: ({ record }) => record.ieee,
  network: ({ record }) => record.network,
  endFrame: ({ record }) => record.endFrame,
  endTime: ({ record }) => record.endTime?.toFixed(6),
}).map(([id, value]) => ({ id, title: id, width: 0, value }));

export function useGroupColumns(): Column<FindingGroupRow>[] {
  const timeText = useMomentText();
  const when = ({ count, time, lastTime }: FindingGroupRow): string =>
    count === 1 ? `at ${timeText(time)}` : `from ${timeText(time)} to ${timeText(lastTime)}`;
  return [
    {
      id: "finding",
      title: "Finding",
      width: 275,
      value: ({ kind }) => kind.title,
      render: ({ kind, severity, isSymptom }) => (
        <>
          {isSymptom && (
            <CornerDownRight className="finding-branch" role="img" aria-label="Follows from the cause above" />
          )}
          <SeverityIcon severity={severity} />{" "}
          <span className={isSymptom ? undefined : "finding-title"}>{kind.title}</span>
        </>
      ),
    },
    {
      id: "device",
      title: "Device",
      width: 180,
      value: ({ device, devices }) => (device ? deviceText(device) : devices),
      render: ({ device, devices }) => devices ?? <DeviceLabel device={device} />,
    },
    { id: "count", title: "Times", width: 52, align: "right", value: ({ count }) => grouped(count) },
    {
      id: "when",
      title: "When",
      width: 112,
      value: when,
      render: (group) => <Slices {...group} label={when(group)} />,
    },
    {
      id: "message",
      title: "What happened",
      width: 160,
      grow: true,
      value: ({ what }) => what,
      render: ({ what }) => <span className="muted">{what}</span>,
    },
  ];
}

/** The time in view from left to right, with a tick where the finding occurs. */
function Slices({ slices, severity, label }: FindingGroupRow & { label: string }): ReactNode {
  const width = slices.length * SLICE_WIDTH;
  const ticks = Array.from(slices, (occurs, index) =>
    occurs ? `M${index * SLICE_WIDTH} 1h${SLICE_WIDTH}v10h${-SLICE_WIDTH}z` : "",
  );
  return (
    <svg className={`finding-slices ${severity}`} width={width} height={12} role="img">
      <title>{label}</title>
      <rect y={5.5} width={width} height={1} />
      <path d={ticks.join("")} />
    </svg>
  );
}

export function useOccurrenceColumns(): Column<FindingRow>[] {
  const timeText = useMomentText();
  return [
    { id: "frame", title: "Frame", width: 68, align: "right", value: ({ frame }) => frame },
    {
      id: "time",
      title: "Time",
      width: 110,
      grow: true,
      align: "right",
      value: ({ time }) => timeText(time, 1),
    },
  ];
}

const findingText = ({ kind, severity, frame, message, evidence }: FindingRow): string =>
  `${severity} ${kind.code}, frame ${frame}\n${message}\nEvidence: ${evidence}`;

export function findingMenu(finding: FindingRow): MenuItem[] {
  const { frame, related, device } = finding;
  const id = device?.id;
  const showFrames = async (): Promise<void> => {
    await applyFilter(`frame.number in {${[...new Set([frame, ...related])].sort((a, b) => a - b).join(", ")}}`);
    showFrame(frame);
  };
  return [
    { label: `Show frame ${frame} in the packet list`, shortcut: "Enter", run: () => showFrame(frame) },
    { label: "Show only its frames", run: showFrames },
    device && id !== undefined && { label: `Show ${deviceText(device)}`, run: () => showDevice(id) },
    "line",
    { label: "Copy as text", run: () => navigator.clipboard.writeText(findingText(finding)) },
  ];
}
