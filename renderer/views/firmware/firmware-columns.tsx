import { answerText, makerText, versionsText } from "../../../analysis/results/wording.ts";
import { hex16, spellVersion } from "../../../dissectors/notation.ts";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { InquiryRow, TransferRow } from "../../../main/api/firmware/firmware.ts";
import { TRANSFER_OUTCOMES } from "../../../main/api/outcome-tones.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityBadge } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { durationText } from "../../components/time-axis.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";

function useLeadingColumns<Row extends { time: number; device: DeviceName }>(timeTitle: string): Column<Row>[] {
  const timeText = useTimeText();
  const width = Math.max(76, useTimeWidth(3));
  return [
    { id: "time", title: timeTitle, width, align: "right", value: ({ time }) => timeText(time) },
    {
      id: "device",
      title: "Device",
      width: 130,
      grow: true,
      value: ({ device }) => deviceText(device),
      render: ({ device }) => <DeviceLabel device={device} />,
    },
  ];
}

const TRANSFER_COLUMNS: Column<TransferRow>[] = [
  {
    id: "versions",
    title: "Versions",
    width: 176,
    value: versionsText,
    render: (transfer) => <span className="mono">{versionsText(transfer)}</span>,
  },
  {
    id: "outcome",
    title: "Outcome",
    width: 112,
    value: ({ outcome }) => TRANSFER_OUTCOMES[outcome].label,
    render: ({ outcome }) => (
      <SeverityBadge severity={TRANSFER_OUTCOMES[outcome].tone}>{TRANSFER_OUTCOMES[outcome].label}</SeverityBadge>
    ),
  },
  {
    id: "reached",
    title: "Reached %",
    width: 78,
    align: "right",
    value: ({ reachedOffset, size }) => (size ? Math.floor((100 * reachedOffset) / size) : undefined),
  },
  {
    id: "took",
    title: "Took",
    width: 84,
    align: "right",
    value: ({ durationMs }) => durationMs / 1000,
    render: ({ durationMs }) => durationText(durationMs / 1000),
  },
  {
    id: "rate",
    title: "Bytes/s",
    width: 62,
    align: "right",
    value: ({ bytesPerSecond }) => bytesPerSecond && Math.round(bytesPerSecond),
  },
  { id: "repeats", title: "Repeats", width: 64, align: "right", value: ({ repeats }) => repeats },
  { id: "stalls", title: "Stalls", width: 52, align: "right", value: ({ stalls }) => stalls },
];

const INQUIRY_COLUMNS: Column<InquiryRow>[] = [
  { id: "maker", title: "Manufacturer", width: 150, grow: true, value: ({ manufacturer }) => makerText(manufacturer) },
  { id: "type", title: "Image type", width: 82, value: ({ imageType }) => hex16(imageType) },
  { id: "version", title: "Runs", width: 96, value: ({ version }) => spellVersion(version) },
  { id: "hardware", title: "Hardware", width: 72, align: "right", value: ({ hardwareVersion }) => hardwareVersion },
  { id: "queries", title: "Queries", width: 64, align: "right", value: ({ queries }) => queries },
  { id: "answer", title: "Last answer", width: 170, grow: true, value: answerText },
];

export const useTransferColumns = (): Column<TransferRow>[] => [
  ...useLeadingColumns<TransferRow>("Time"),
  ...TRANSFER_COLUMNS,
];

export const useInquiryColumns = (): Column<InquiryRow>[] => [
  ...useLeadingColumns<InquiryRow>("Last asked"),
  ...INQUIRY_COLUMNS,
];
