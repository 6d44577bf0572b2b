import { PROCEDURE_TONES } from "../../../main/api/outcome-tones.ts";
import type { ProcedureRow } from "../../../main/api/procedures/procedure-rows.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { durationText } from "../../components/time-axis.ts";
import { useTimeText, useTimeWidth } from "../../state/time-format.ts";

/** The later ones are shown where there is room, and are always saved. */
export function useProcedureColumns(): Column<ProcedureRow>[] {
  const timeText = useTimeText();
  const timeWidth = useTimeWidth(3);
  return [
    { id: "time", title: "Time", width: timeWidth, align: "right", value: ({ time }) => timeText(time) },
    {
      id: "title",
      title: "Procedure",
      width: 140,
      grow: true,
      value: ({ title }) => title,
      render: ({ title, outcome }) => (
        <>
          <SeverityIcon severity={PROCEDURE_TONES[outcome]} /> {title}
        </>
      ),
    },
    {
      id: "device",
      title: "Device",
      width: 140,
      grow: true,
      value: ({ device }) => device && deviceText(device),
      render: ({ device }) => <DeviceLabel device={device} />,
    },
    { id: "outcome", title: "Outcome", width: 82, value: ({ outcome }) => outcome },
    {
      id: "took",
      title: "Took",
      width: 82,
      align: "right",
      value: ({ durationMs }) => durationMs / 1000,
      render: ({ durationMs }) => durationMs > 0 && durationText(durationMs / 1000),
    },
    {
      id: "peer",
      title: "With",
      width: 160,
      value: ({ peer }) => peer && deviceText(peer),
      render: ({ peer }) => <DeviceLabel device={peer} />,
    },
    { id: "summary", title: "Summary", width: 300, grow: true, sortable: false, value: ({ summary }) => summary },
    { id: "frame", title: "Frame", width: 70, align: "right", sortable: false, value: ({ frame }) => frame },
  ];
}
