import type { ReactNode } from "react";
import { counted } from "../../captures/counts.ts";
import type { NetworkOption } from "../../main/api/overview/overview.ts";
import { engine } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";

/** Narrows every view to a network. It is there only when there is more than one. */
export function NetworkPicker(): ReactNode {
  const { choice, options = [] } = useQuery(engine.overview.networks).data ?? {};
  if (options.length < 2) return null;
  const own = options.filter((option) => option.own);
  const optionOf = ({ id, pan, devices }: NetworkOption): ReactNode => (
    <option key={id} value={id}>
      PAN {pan}, {counted(devices, "device")}
    </option>
  );
  const choose = (value: string): Promise<void> =>
    engine.overview.chooseNetwork(value === "own" || value === "all" ? value : Number(value));
  return (
    <select
      className="network-picker"
      aria-label="Network"
      value={choice}
      onChange={(event) => choose(event.target.value)}
    >
      <option value="own">{own.length === 1 ? `My network, ${own[0].pan}` : `My ${own.length} networks`}</option>
      <option value="all">All {options.length} networks</option>
      {own.length > 1 && <optgroup label="Mine">{own.map(optionOf)}</optgroup>}
      {own.length < options.length && (
        <optgroup label="Neighbours">{options.filter((option) => !option.own).map(optionOf)}</optgroup>
      )}
    </select>
  );
}
