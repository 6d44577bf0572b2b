// What a device is, on its page: the facts, each with where it came from, and the way to state its model.
import { type ReactNode, useId, useState } from "react";
import type { ListedFact } from "../../../analysis/results/device-identity.ts";
import type { DeviceRow } from "../../../main/api/devices/device-rows.ts";
import { Dialog } from "../../components/dialog.tsx";
import type { Fact } from "../../components/sheet.tsx";
import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";

/** A fact's value, and its origin if that is not the capture. */
export function withOrigin({ origins }: DeviceRow, fact: ListedFact, value: ReactNode): ReactNode {
  const origin = origins[fact];
  return (
    value && (
      <>
        <bdi>{value}</bdi>
        {origin && (
          <span className="muted">
            {" from "}
            <bdi>{origin}</bdi>
          </span>
        )}
      </>
    )
  );
}

export function identityFacts(device: DeviceRow): Fact[] {
  const { name, origins, product, manufacturer, addressOwner, likelyKind, powerSource, firmware } = device;
  return [
    ["Name", origins.name && withOrigin(device, "name", name)],
    ["Product", product],
    ["Manufacturer", withOrigin(device, "manufacturer", manufacturer)],
    [
      "Model",
      device.role === "green-power" ? withOrigin(device, "model", device.model) : <Model key="model" device={device} />,
    ],
    ["Seems to be", likelyKind],
    ["Address registered to", addressOwner],
    ["Power", withOrigin(device, "powerSource", powerSource)],
    ["Firmware", withOrigin(device, "firmware", firmware)],
  ];
}

function Model({ device }: { device: DeviceRow }): ReactNode {
  const [stating, setStating] = useState(false);
  const { model, origins } = device;
  // Tuya's products share a model, and differ in their manufacturer names.
  const isSettled = model !== null && !origins.model && !origins.manufacturer && device.product !== null;
  return (
    <>
      {withOrigin(device, "model", model) ?? "not heard"}{" "}
      {!isSettled && (
        <button type="button" className="link" onClick={() => setStating(true)}>
          {model === null ? "State it…" : "Change…"}
        </button>
      )}
      {stating && <ModelDialog device={device} onClose={() => setStating(false)} />}
    </>
  );
}

function ModelDialog({ device, onClose }: { device: DeviceRow; onClose(): void }): ReactNode {
  const [model, setModel] = useState(device.model ?? "");
  const [manufacturer, setManufacturer] = useState(device.model === null ? "" : (device.manufacturer ?? ""));
  const product = useQuery(engine.deviceFiles.productOf, model, manufacturer).data;
  const form = useId();
  const footer = (
    <button type="submit" form={form} className="button primary">
      Save
    </button>
  );
  return (
    <Dialog title={`The model of ${device.address}`} onClose={onClose} footer={footer} width={420}>
      <form
        id={form}
        className="model-form"
        onSubmit={(event) => {
          event.preventDefault();
          engine.deviceFiles
            .stateModel(device.id, model, manufacturer)
            .then(onClose, (error: Error) => toast(error.message, true));
        }}
      >
        <p className="muted">
          Give both as your gateway shows them, such as TS0601 and _TZE200_aoclfnxz. They hold in every capture, unless
          the device is heard to say otherwise. Leave both blank to forget them.
        </p>
        <label>
          Model
          <input className="input" value={model} onChange={(event) => setModel(event.target.value)} />
        </label>
        <label>
          Manufacturer name
          <input className="input" value={manufacturer} onChange={(event) => setManufacturer(event.target.value)} />
        </label>
        <p role="status">{product ?? <span className="muted">The catalogue has no such product.</span>}</p>
      </form>
    </Dialog>
  );
}
