import { batteryText, manufacturerText, modelText, roleText } from "../../../analysis/results/wording.ts";
import { grouped } from "../../../dissectors/notation.ts";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import { DeviceLabel } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { CellValue, Column } from "../../components/table/column.ts";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { durationText } from "../../components/time-axis.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { RoleIcon } from "./role-icon.tsx";

type DeviceColumn = Column<DeviceRow>;

const text = (id: string, title: string, value: DeviceColumn["value"]): DeviceColumn => ({
  id,
  title,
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
  const lastHeard = useTimeColumn<DeviceRow>("Last heard", ({ lastTime }) => lastTime, 0);
  const isNarrowed = useIsNarrowed();
  const columns: (DeviceColumn | false)[] = [
    {
      ...text("device", "Device", ({ device }) => device.name),
      least: 150,
      render: (row) => (
        <>
          <RoleIcon device={row} />{" "}
          {row.trouble && (
            <>
              <SeverityIcon severity={row.trouble} />{" "}
            </>
          )}
          {row.device.name ? (
            <bdi>{row.device.name}</bdi>
          ) : (
            <span className="muted">{row.likelyKind ?? "unnamed"}</span>
          )}
        </>
      ),
    },
    mono(text("address", "Address", ({ address }) => address)),
    networks > 1 && mono(text("pan", "PAN", ({ pan }) => pan)),
    isNarrowed &&
      figure(
        text("matching", "Matching", ({ matchingFrames }) => matchingFrames),
        grouped,
      ),
    text("role", "Role", (row) => [roleText(row), row.left && "left"].filter(Boolean).join(", ")),
    {
      ...text("parent", "Parent", ({ parent }) => parent?.label),
      render: ({ parentDevice }) => <DeviceLabel device={parentDevice} />,
    },
    {
      ...text("sent", "Sent", ({ transmissions, lastFrame }) => lastFrame && transmissions),
      align: "right",
      render: ({ transmissions, lastFrame }) =>
        lastFrame ? grouped(transmissions) : <span className="muted">unheard</span>,
    },
    figure(
      text("airtime", "Airtime", ({ airtimeMs }) => airtimeMs || undefined),
      (ms) => durationText(ms / 1000),
    ),
    figure(
      text("retries", "Retries", ({ retryPercent }) => retryPercent),
      (percent) => `${Math.round(percent)} %`,
    ),
    figure(
      text("signal", "Signal", ({ rssi }) => rssi?.mean),
      (dbm) => `${dbm} dBm`,
    ),
    figure(
      text("poll", "Polls every", ({ pollInterval }) => pollInterval),
      durationText,
    ),
    { ...text("battery", "Battery", batteryText), align: "right" },
    text("manufacturer", "Manufacturer", manufacturerText),
    text("firmware", "Firmware", ({ firmware }) => firmware),
    { ...lastHeard, id: "last" },
    text("model", "Model", modelText),
    text("product", "Product", ({ product }) => product),
    mono(text("ieee", "IEEE address", ({ ieee }) => ieee)),
  ];
  return columns.filter((column) => column !== false);
}
