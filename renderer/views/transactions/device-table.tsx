import { scaleLog } from "d3";
import type { ReactNode } from "react";
import { latencyText } from "../../../analysis/results/wording.ts";
import { OUTCOMES } from "../../../analysis/transactions/outcomes.ts";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { AnsweringDevice } from "../../../main/api/transactions/transactions.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport } from "../../components/table/csv-export.tsx";
import { Table } from "../../components/table/table.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { showDevice } from "../../state/selection.ts";
import { OUTCOME_LOOKS } from "./outcomes.tsx";

type DeviceColumn = Column<AnsweringDevice>;

const PLOT_WIDTH = 96;
/** The same for every capture, so that a slow device looks slow: from one hop's time to a sleeper's. */
const latencyScale = scaleLog([5, 10_000], [4, PLOT_WIDTH - 4]).clamp(true);

function LatencyPlot({ latency }: AnsweringDevice): ReactNode {
  if (!latency) return null;
  const [min, median, p95, max] = [latency.min, latency.median, latency.p95, latency.max].map(latencyScale);
  return (
    <svg className="latency-plot" width={PLOT_WIDTH} height={22} role="img">
      <title>{`From ${latencyText(latency.min)} to ${latencyText(latency.max)}; 95 % within ${latencyText(latency.p95)}`}</title>
      <path
        className="latency-decades"
        d={[10, 100, 1000].map((tick) => `M${Math.round(latencyScale(tick)) + 0.5} 0v22`).join("")}
      />
      <path className="latency-range" d={`M${min} 11H${max}`} />
      <path className="latency-most" d={`M${min} 11H${p95}`} />
      <circle cx={median} cy={11} r={3} />
    </svg>
  );
}

const DEVICE: DeviceColumn = {
  id: "device",
  title: "Device",
  least: 130,
  value: (row) => deviceText(row.device),
  render: (row) => <DeviceLabel device={row.device} />,
};
/** Without what needed no reply, which would make a rate look as if it were of many more. */
const ASKED: DeviceColumn = {
  id: "asked",
  title: "Asked",
  align: "right",
  value: (row) => row.requests - row.outcomes["no-reply-expected"],
};
const FAILED: DeviceColumn = {
  id: "failed",
  title: "Failed",
  align: "right",
  value: ({ failureRate }) => failureRate && Number((100 * failureRate).toPrecision(3)),
  render({ failureRate }): ReactNode {
    if (failureRate === undefined) return null;
    const text = failureRate > 0 && failureRate < 0.01 ? "<1" : Math.round(100 * failureRate);
    return <span className={failureRate > 0 ? "outcome-failure" : "muted"}>{text} %</span>;
  },
};
const latencyColumn = (id: "min" | "median" | "p95" | "max", title: string): DeviceColumn => ({
  id,
  title,
  align: "right",
  value: (row) => row.latency?.[id],
  render: (row) => latencyText(row.latency?.[id]),
});
const MEDIAN = latencyColumn("median", "Median");
const P95 = { ...latencyColumn("p95", "95 %"), spare: 1 };
const PLOT: DeviceColumn = {
  ...latencyColumn("max", "5 ms to 10 s"),
  spare: 2,
  align: undefined,
  render: LatencyPlot,
};

const SAVED: DeviceColumn[] = [
  DEVICE,
  ASKED,
  ...OUTCOMES.map((id): DeviceColumn => ({ id, title: OUTCOME_LOOKS[id].label, value: (row) => row.outcomes[id] })),
  { ...FAILED, title: "Failed (%)" },
  latencyColumn("min", "Least latency (ms)"),
  latencyColumn("median", "Median latency (ms)"),
  latencyColumn("p95", "95th percentile (ms)"),
  latencyColumn("max", "Greatest latency (ms)"),
];

interface DeviceTableProps {
  zdp: boolean;
  chosen: DeviceName | undefined;
  onChoose(device: DeviceName): void;
}

/** How each device answered what it was sent. Choosing one narrows the view to it. */
export function DeviceTable({ zdp, chosen, onChoose }: DeviceTableProps): ReactNode {
  const devices = useQuery(engine.transactions.devices, zdp).data;
  return (
    <section className="view" aria-label="Devices asked">
      <div className="pane-bar">
        <h2>Failures and latency by device</h2>
        <CsvExport name="latency" columns={SAVED} rows={devices ?? []} />
      </div>
      {devices?.length === 0 && (
        <p className="pane-hint muted">
          These all went to groups or to everyone. Latency needs a request to one device.
        </p>
      )}
      {devices && devices.length > 0 && (
        <Table
          label="Failures and latency by device"
          columns={[DEVICE, ASKED, FAILED, MEDIAN, P95, PLOT]}
          rows={devices}
          initialSort={{ column: "asked", descending: true }}
          isSelected={(row) => row.device.id === chosen?.id}
          onSelect={(row) => onChoose(row.device)}
          onActivate={({ device }) => device.id !== undefined && showDevice(device.id)}
        />
      )}
    </section>
  );
}
