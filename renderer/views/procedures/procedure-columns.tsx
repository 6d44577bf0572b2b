import { PROCEDURE_TONES } from "../../../main/api/outcome-tones.ts";
import type { ProcedureRow } from "../../../main/api/procedures/procedure-rows.ts";
import { DeviceLabel, deviceText } from "../../components/device-label.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import type { Column } from "../../components/table/column.ts";
import { useTimeColumn } from "../../components/table/time-column.ts";
import { durationText } from "../../components/time-axis.ts";

/** The later ones are shown where there is room, and are always saved. */
export function useProcedureColumns(): Column<ProcedureRow>[] {
  return [
    useTimeColumn<ProcedureRow>("Time", ({ time }) => time),
    {
      id: "title",
      title: "Procedure",
      least: 130,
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
      least: 130,
      value: ({ device }) => device && deviceText(device),
      render: ({ device }) => <DeviceLabel device={device} />,
    },
    { id: "outcome", title: "Outcome", spare: 0, value: ({ outcome }) => outcome },
    {
      id: "took",
      title: "Took",
      spare: 1,
      align: "right",
      value: ({ durationMs }) => durationMs / 1000,
      render: ({ durationMs }) => durationMs > 0 && durationText(durationMs / 1000),
    },
    {
      id: "peer",
      title: "With",
      least: 150,
      spare: 3,
      value: ({ peer }) => peer && deviceText(peer),
      render: ({ peer }) => <DeviceLabel device={peer} />,
    },
    {
      id: "summary",
      title: "Summary",
      least: 300,
      spare: 2,
      grow: true,
      sortable: false,
      value: ({ summary }) => summary,
    },
    { id: "frame", title: "Frame", spare: 4, align: "right", sortable: false, value: ({ frame }) => frame },
  ];
}
