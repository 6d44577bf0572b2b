import { Ellipsis, Pencil, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { batteryText, roleText } from "../../../analysis/results/wording.ts";
import { counted } from "../../../dissectors/notation.ts";
import type { DevicePage as Device } from "../../../main/api/devices/devices.ts";
import { DeviceLabel } from "../../components/device-label.tsx";
import { DeviceLink } from "../../components/device-link.tsx";
import { EmptyState } from "../../components/empty-state.tsx";
import { FrameLink } from "../../components/frame-link.tsx";
import { MenuButton } from "../../components/menu.tsx";
import { type Fact, Facts, Sheet } from "../../components/sheet.tsx";
import { durationText } from "../../components/time-axis.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useSelection } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";
import { DeviceNameDialog, deviceMenu, selectDevice } from "./device-actions.tsx";
import { identityFacts, withOrigin } from "./device-identity.tsx";
import { Addresses, Bindings, Links, Memberships, Procedures } from "./device-lists.tsx";
import { DeviceTrouble } from "./device-trouble.tsx";
import { Endpoints } from "./endpoints.tsx";
import { PollChart } from "./poll-chart.tsx";
import { RoleIcon } from "./role-icon.tsx";

const close = (): void => selectDevice(undefined);

/** All that has been heard of one device. */
export function DevicePage({ id }: { id: number }): ReactNode {
  const secrets = useSelection((selection) => selection.secretsShown);
  const { data: device, stale } = useQuery(engine.devices.page, id, secrets);
  const [naming, setNaming] = useState(false);
  const timeText = useMomentText();
  if (!device && stale) return null;
  if (!device) {
    return (
      <EmptyState title="Nothing is known of this device" action={{ label: "Close", run: close }}>
        Too few sound frames name it, or it has turned out to be another. Choose one from the table or the map.
      </EmptyState>
    );
  }

  const head = (
    <>
      <RoleIcon device={device} />
      <h2 className="truncate">
        <DeviceLabel device={device.device} />
      </h2>
      <button type="button" className="button quiet" onClick={() => setNaming(true)}>
        <Pencil />
        {device.name === null ? "Name it" : "Rename"}
      </button>
      <span className="spacer" />
      <MenuButton
        label="More for this device"
        className="button quiet icon"
        items={() => deviceMenu(device, () => setNaming(true))}
      >
        <Ellipsis />
      </MenuButton>
      <button type="button" className="button quiet icon" aria-label="Close the device" title="Close" onClick={close}>
        <X />
      </button>
    </>
  );
  return (
    <Sheet key={device.id} label="Device" head={head}>
      {device.role !== "green-power" && <DeviceTrouble device={device.id} />}
      <Facts facts={factsOf(device, timeText)} />
      {device.pollInterval !== null && <PollChart device={device} median={device.pollInterval} />}
      <Addresses device={device} />
      <Procedures device={device} />
      {device.role !== "green-power" && <Endpoints device={device} />}
      <Bindings device={device} />
      <Memberships device={device} />
      <Links device={device} />
      {naming && <DeviceNameDialog device={device} onClose={() => setNaming(false)} />}
    </Sheet>
  );
}

function factsOf(device: Device, timeText: (time: number) => string): Fact[] {
  const { ieee, pan, channel, rssi, lqi, lastFrame, lastTime, transmissions, airtimeMs, retryPercent } = device;
  const range = rssi && rssi.min !== rssi.max ? ` (${rssi.min} to ${rssi.max})` : "";
  return [
    ["Role", withOrigin(device, "role", `${roleText(device) || "not known"}${device.left ? "; it has left" : ""}`)],
    ["Parent", device.parentDevice && <DeviceLink device={device.parentDevice} />],
    ["IEEE address", ieee ? withOrigin(device, "ieee", <span className="mono">{ieee}</span>) : "not heard"],
    ["Network", `PAN ${pan}${channel === null ? "" : `, channel ${channel}`}`],
    ...identityFacts(device),
    ["Stack revision", device.stackRevision || undefined],
    ["Battery", batteryText(device)],
    ["Signal", [rssi && `${rssi.mean} dBm${range}`, lqi !== null && `LQI ${lqi}`].filter(Boolean).join(", ")],
    ["Airtime", transmissions > 0 && `${durationText(airtimeMs / 1000)} in ${counted(transmissions, "frame")}`],
    ["Retries", retryPercent !== null && `${retryPercent} % of its unicasts`],
    [
      "Last heard",
      lastFrame === null || lastTime === null ? (
        "never; others name it"
      ) : (
        <>
          {timeText(lastTime)}, <FrameLink frame={lastFrame}>frame {lastFrame}</FrameLink>
        </>
      ),
    ],
  ];
}
