import { ArrowRight, FileInput, Network, SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { counted, grouped } from "../../../dissectors/notation.ts";
import type { DeviceTally } from "../../../main/api/devices/devices.ts";
import { DeviceLink } from "../../components/device-link.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Segmented } from "../../components/segmented.tsx";
import { Split } from "../../components/split.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSelection } from "../../state/selection.ts";
import { DeviceMap } from "./device-map.tsx";
import { DevicePage } from "./device-page.tsx";
import { DeviceTable } from "./device-table.tsx";
import { chooseDeviceFiles } from "./take-device-file.ts";
import "./devices.css";

const MODES = { table: "Table", map: "Map" };

export function DevicesView(): ReactNode {
  const [mode, setMode] = useState<keyof typeof MODES>("table");
  const [search, setSearch] = useState("");
  const device = useSelection((selection) => selection.device);
  const { data: tally, error } = useQuery(engine.devices.tally, search);
  if (error) throw new Error(error);
  if (!tally) return null;
  if (tally.all === 0) {
    return (
      <EmptyState icon={Network} title="No device has been heard">
        A device is listed once a Zigbee frame names it. Sniff for longer or on another channel, or open another
        capture.
      </EmptyState>
    );
  }

  const controls = (
    <>
      <Segmented label="Show the devices as" choices={MODES} value={mode} onChange={setMode} />
      <input
        type="search"
        className="input device-search"
        aria-label="Search the devices"
        placeholder="Name, address or model"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
      <span className="muted truncate spacer" role="status">
        {tallyText(tally)}
      </span>
      <button
        type="button"
        className="button quiet"
        title="Read names and models from your gateway's files"
        onClick={chooseDeviceFiles}
      >
        <FileInput />
        Import names…
      </button>
    </>
  );
  const empty = search.trim() ? (
    <EmptyState
      icon={SearchX}
      title="No devices match"
      action={{ label: "Clear the search", run: () => setSearch("") }}
    >
      The search looks through names, addresses, roles, manufacturers, models and firmware.
    </EmptyState>
  ) : (
    <NothingMatches things="devices" />
  );
  return (
    <Split
      id="device"
      orientation="horizontal"
      share={54}
      first={
        <div className="view">
          {mode === "table" ? (
            <DeviceTable controls={controls} search={search} networks={tally.networks} empty={empty} />
          ) : (
            <DeviceMap controls={controls} search={search} />
          )}
          <FrameEnds />
        </div>
      }
      second={device !== undefined && <DevicePage id={device} />}
    />
  );
}

function tallyText({ all, matching, networks }: DeviceTally): string {
  const some = matching < all ? `${grouped(matching)} of ` : "";
  return `${some}${counted(all, "device")}${networks > 1 ? ` in ${networks} networks` : ""}`;
}

/** The way from the selected frame to its devices. */
function FrameEnds(): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const { from, to } = useQuery(engine.devices.endsOf, frame).data ?? {};
  if (!frame || !(from || to)) return null;
  return (
    <p className="frame-ends">
      <span className="muted">Frame {frame}</span>
      <DeviceLink device={from} />
      {to && <ArrowRight role="img" aria-label="to" />}
      <DeviceLink device={to} />
    </p>
  );
}
