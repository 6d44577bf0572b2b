import { type ReactNode, useState } from "react";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import type { Sort } from "../../../main/api/page.ts";
import { CsvExport, pagesOf } from "../../components/table/csv-export.tsx";
import { EngineTable } from "../../components/table/engine-table.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSelection } from "../../state/selection.ts";
import { DeviceNameDialog, deviceMenu, selectDevice, showFramesOf } from "./device-actions.tsx";
import { useDeviceColumns, withUnits } from "./device-columns.tsx";

interface DeviceTableProps {
  /** The start of its bar. */
  controls: ReactNode;
  search: string;
  networks: number;
  empty: ReactNode;
}

export function DeviceTable({ controls, search, networks, empty }: DeviceTableProps): ReactNode {
  const [sort, setSort] = useState<Sort>();
  const [naming, setNaming] = useState<DeviceRow>();
  const device = useSelection((selection) => selection.device);
  const selectedIndex = useQuery(engine.devices.rowOf, device, search, sort).data ?? -1;
  const columns = useDeviceColumns(networks);
  return (
    <>
      <div className="view-bar">
        {controls}
        <CsvExport
          name="devices"
          columns={withUnits(columns)}
          rows={() => pagesOf(engine.devices.rows, search, sort)}
        />
      </div>
      <EngineTable
        label="Devices"
        // Beside a device's page, which says the rest, it is only a list to choose from.
        columns={
          device === undefined ? columns : columns.map((column, place) => ({ ...column, spare: place || undefined }))
        }
        query={engine.devices.rows}
        argument={search}
        sort={sort}
        onSort={setSort}
        selectedIndex={selectedIndex}
        onSelect={({ id }) => selectDevice(id)}
        onActivate={showFramesOf}
        menu={(row) => deviceMenu(row, () => setNaming(row))}
        empty={empty}
      />
      {naming && <DeviceNameDialog device={naming} onClose={() => setNaming(undefined)} />}
    </>
  );
}
