import { answerText, makerText, versionsText } from "../../../analysis/results/wording.ts";
import { hex16, spellVersion } from "../../../dissectors/notation.ts";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { InquiryRow, TransferRow } from "../../../main/api/firmware/firmware.ts";
import { TRANSFER_OUTCOMES } from "../../../main/api/outcome-tones.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityBadge } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { durationText } from "../../components/time-axis.ts";

function useLeadingColumns<Row extends { time: number; device: DeviceName }>(timeTitle: string): Column<Row>[] {
  return [
    useTimeColumn<Row>(timeTitle, ({ time }) => time),
    {
      id: "device",
      title: "Device",
      least: 130,
      value: ({ device }) => deviceText(device),
      render: ({ device }) => <DeviceLabel device={device} />,
    },
  ];
}

const TRANSFER_COLUMNS: Column<TransferRow>[] = [
  {
    id: "versions",
    title: "Versions",
    value: versionsText,
    render: (transfer) => <span className="mono">{versionsText(transfer)}</span>,
  },
  {
    id: "outcome",
    title: "Outcome",
    value: ({ outcome }) => TRANSFER_OUTCOMES[outcome].label,
    render: ({ outcome }) => (
      <SeverityBadge severity={TRANSFER_OUTCOMES[outcome].tone}>{TRANSFER_OUTCOMES[outcome].label}</SeverityBadge>
    ),
  },
  {
    id: "reached",
    title: "Reached %",
    align: "right",
    value: ({ reachedOffset, size }) => (size ? Math.floor((100 * reachedOffset) / size) : undefined),
  },
  {
    id: "took",
    title: "Took",
    align: "right",
    value: ({ durationMs }) => durationMs / 1000,
    render: ({ durationMs }) => durationText(durationMs / 1000),
  },
  {
    id: "rate",
    title: "Bytes/s",
    spare: 1,
    align: "right",
    value: ({ bytesPerSecond }) => bytesPerSecond && Math.round(bytesPerSecond),
  },
  { id: "repeats", title: "Repeats", spare: 2, align: "right", value: ({ repeats }) => repeats },
  { id: "stalls", title: "Stalls", spare: 3, align: "right", value: ({ stalls }) => stalls },
];

const INQUIRY_COLUMNS: Column<InquiryRow>[] = [
  { id: "maker", title: "Manufacturer", least: 130, value: ({ manufacturer }) => makerText(manufacturer) },
  { id: "type", title: "Image type", value: ({ imageType }) => hex16(imageType) },
  { id: "version", title: "Runs", value: ({ version }) => spellVersion(version) },
  { id: "hardware", title: "Hardware", spare: 1, align: "right", value: ({ hardwareVersion }) => hardwareVersion },
  { id: "queries", title: "Queries", align: "right", value: ({ queries }) => queries },
  { id: "answer", title: "Last answer", least: 170, grow: true, value: answerText },
];

export const useTransferColumns = (): Column<TransferRow>[] => [
  ...useLeadingColumns<TransferRow>("Time"),
  ...TRANSFER_COLUMNS,
];

export const useInquiryColumns = (): Column<InquiryRow>[] => [
  ...useLeadingColumns<InquiryRow>("Last asked"),
  ...INQUIRY_COLUMNS,
];
