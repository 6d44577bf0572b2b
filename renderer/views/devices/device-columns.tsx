import { batteryText, roleText } from "../../../analysis/results/wording.ts";
import { grouped } from "../../../dissectors/notation.ts";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import { DeviceLabel } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { CellValue, Column } from "../../components/table/column.ts";
import { durationText } from "../../components/time-axis.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";
import { RoleIcon } from "./role-icon.tsx";

type DeviceColumn = Column<DeviceRow>;

const text = (id: string, title: string, width: number, value: DeviceColumn["value"]): DeviceColumn => ({
  id,
  title,
  width,
  value,
});

const mono = (column: DeviceColumn): DeviceColumn => ({
  ...column,
  render: (row) => <span className="mono">{column.value(row)}</span>,
});

function figure(column: DeviceColumn, spell: (value: number) => CellValue): DeviceColumn {
  return {
    ...column,
    align: "right",
    render: (row) => {
      const value = column.value(row);
      return typeof value === "number" && spell(value);
    },
  };
}

/** A file has no room for a unit in each cell. */
const UNITS: Record<string, string> = { airtime: "ms", retries: "%", signal: "dBm", poll: "s" };

export const withUnits = (columns: DeviceColumn[]): DeviceColumn[] =>
  columns.map((column) => (UNITS[column.id] ? { ...column, title: `${column.title} (${UNITS[column.id]})` } : column));

export function useDeviceColumns(networks: number): DeviceColumn[] {
  const timeText = useTimeText();
  const timeWidth = useTimeWidth(0);
  const isNarrowed = useIsNarrowed();
  const columns: (DeviceColumn | false)[] = [
    {
      ...text("device", "Device", 170, ({ device }) => device.name),
      grow: true,
      render: (row) => (
        <>
          <RoleIcon device={row} />{" "}
          {row.trouble && (
            <>
              <SeverityIcon severity={row.trouble} />{" "}
            </>
          )}
          {row.device.name ? <bdi>{row.device.name}</bdi> : <span className="muted">unnamed</span>}
        </>
      ),
    },
    mono(text("address", "Address", 70, ({ address }) => address)),
    networks > 1 && mono(text("pan", "PAN", 60, ({ pan }) => pan)),
    isNarrowed &&
      figure(
        text("matching", "Matching", 72, ({ matchingFrames }) => matchingFrames),
        grouped,
      ),
    text("role", "Role", 126, (row) => [roleText(row), row.left && "left"].filter(Boolean).join(", ")),
    {
      ...text("parent", "Parent", 142, ({ parent }) => parent?.label),
      render: ({ parentDevice }) => <DeviceLabel device={parentDevice} />,
    },
    {
      ...text("sent", "Sent", 70, ({ transmissions, lastFrame }) => lastFrame && transmissions),
      align: "right",
      render: ({ transmissions, lastFrame }) =>
        lastFrame ? grouped(transmissions) : <span className="muted">unheard</span>,
    },
    figure(
      text("airtime", "Airtime", 68, ({ airtimeMs }) => airtimeMs || undefined),
      (ms) => durationText(ms / 1000),
    ),
    figure(
      text("retries", "Retries", 62, ({ retryPercent }) => retryPercent),
      (percent) => `${Math.round(percent)} %`,
    ),
    figure(
      text("signal", "Signal", 70, ({ rssi }) => rssi?.mean),
      (dbm) => `${dbm} dBm`,
    ),
    figure(
      text("poll", "Polls every", 80, ({ pollInterval }) => pollInterval),
      durationText,
    ),
    { ...text("battery", "Battery", 84, batteryText), align: "right" },
    text("manufacturer", "Manufacturer", 120, ({ manufacturer }) => manufacturer),
    text("firmware", "Firmware", 92, ({ firmware }) => firmware),
    {
      ...text("last", "Last heard", Math.max(80, timeWidth), ({ lastTime }) =>
        lastTime === null ? "" : timeText(lastTime, 0),
      ),
      align: "right",
    },
    text("model", "Model", 130, ({ model }) => model),
    mono(text("ieee", "IEEE address", 178, ({ ieee }) => ieee)),
  ];
  return columns.filter((column) => column !== false);
}
