import type { ReactNode } from "react";
import type { DeviceName } from "../../main/api/device-name.ts";
import { showDevice } from "../state/selection.ts";
import { DeviceLabel } from "./device-label.tsx";

/** A device's label, which leads to its page if it has one. */
export function DeviceLink({ device }: { device: DeviceName | undefined }): ReactNode {
  const id = device?.id;
  if (id === undefined) return <DeviceLabel device={device} />;
  return (
    <button type="button" className="link device-link" onClick={() => showDevice(id)}>
      <DeviceLabel device={device} />
    </button>
  );
}
