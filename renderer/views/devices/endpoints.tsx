import type { ReactNode } from "react";
import type { AttributeProfile, ClusterProfile, EndpointProfile } from "../../../analysis/results/device-profile.ts";
import { nameOrId } from "../../../analysis/results/wording.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import type { NamedJson } from "../../../dissectors/output/json.ts";
import type { DevicePage } from "../../../main/api/devices/devices.ts";
import { FrameLink } from "../../components/frame-link.tsx";
import { Section } from "../../components/sheet.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport } from "../../components/table/csv-export.tsx";
import { useSelection } from "../../state/selection.ts";
import { useMomentText } from "../../state/time-format.ts";

interface AttributeRow {
  cluster: ClusterProfile;
  attribute?: AttributeProfile;
}

const column = (title: string, value: Column<AttributeRow>["value"]): Column<AttributeRow> => ({
  id: title,
  title,
  width: 0,
  value,
});

const CSV_COLUMNS = [
  column("Cluster", ({ cluster }) => nameOrId(cluster)),
  column("Sides", ({ cluster }) => cluster.sides.join(" ")),
  column("Attribute", ({ attribute }) => attribute && nameOrId(attribute)),
  column("Type", ({ attribute }) => attribute?.type),
  column("Access", ({ attribute }) => attribute?.access?.join(" ")),
  column("Last value", ({ attribute }) => attribute?.text),
  column("Frame", ({ attribute }) => attribute?.frame),
];

const hasContents = ({ attributes, commandsReceived, commandsGenerated }: ClusterProfile): boolean =>
  attributes.length + commandsReceived.length + commandsGenerated.length > 0;

const listed = (things: NamedJson[]): string => things.map(nameOrId).join(", ");

export function Endpoints({ device }: { device: DevicePage }): ReactNode {
  if (device.endpoints.length === 0) {
    return (
      <Section title="Endpoints">
        <p className="muted">
          No descriptor and no value of it was heard. To see them, sniff while it joins or while the hub interviews it
          again; if frames are still encrypted, add the key under Keys.
        </p>
      </Section>
    );
  }
  return device.endpoints.map((endpoint) => <Endpoint key={endpoint.endpoint} of={device.address} {...endpoint} />);
}

function Endpoint({
  of,
  endpoint,
  profile,
  deviceType,
  clusters,
  origin,
}: EndpointProfile & { of: string }): ReactNode {
  const rows = clusters.flatMap((cluster): AttributeRow[] =>
    cluster.attributes.length === 0 ? [{ cluster }] : cluster.attributes.map((attribute) => ({ cluster, attribute })),
  );
  const kind = profile && deviceType && `${nameOrId(deviceType)}, ${nameOrId(profile)}`;
  return (
    <Section
      title={`Endpoint ${endpoint}`}
      note={[kind, origin && `from ${origin}`].filter(Boolean).join("; ") || "its descriptor was not heard"}
      tools={<CsvExport name={`${of}-endpoint-${endpoint}`} columns={CSV_COLUMNS} rows={rows} />}
    >
      {(["server", "client"] as const).map((side) => (
        <ListLine
          key={side}
          title={side === "server" ? "Server of" : "Client of"}
          things={clusters.filter(({ sides }) => sides.includes(side))}
        />
      ))}
      {clusters.filter(hasContents).map((cluster) => (
        <Cluster key={cluster.id} cluster={cluster} />
      ))}
    </Section>
  );
}

function ListLine({ title, things }: { title: string; things: NamedJson[] }): ReactNode {
  if (things.length === 0) return null;
  return (
    <p className="list-line">
      <span className="muted">{title}</span>
      <span>{listed(things)}</span>
    </p>
  );
}

function Cluster({ cluster }: { cluster: ClusterProfile }): ReactNode {
  const selected = useSelection((selection) => selection.frame);
  const timeText = useMomentText();
  return (
    <div className="cluster">
      <h4>
        {cluster.name} <span className="mono muted">{hex16(cluster.id)}</span>
      </h4>
      {cluster.attributes.length > 0 && (
        <table className="short-table" aria-label={`Attributes of ${nameOrId(cluster)}`}>
          <tbody>
            {cluster.attributes.map((attribute) => {
              const { id, manufacturerCode, type, access = [], text, frame, time } = attribute;
              const about = [type, ...access].filter(Boolean).join(", ");
              return (
                <tr key={`${id} ${manufacturerCode}`} aria-current={(frame && frame === selected) || undefined}>
                  <th scope="row" className="attribute-name" title={`${hex16(id)}: ${about}`}>
                    {nameOrId(attribute)}
                  </th>
                  <td>
                    <bdi>{text}</bdi>{" "}
                    {(text === undefined || access.length > 0) && <span className="muted">{about}</span>}
                  </td>
                  <td className="right attribute-frame" title={time === undefined ? undefined : timeText(time)}>
                    {frame && <FrameLink frame={frame} />}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
      <ListLine title="Takes" things={cluster.commandsReceived} />
      <ListLine title="Sends" things={cluster.commandsGenerated} />
    </div>
  );
}
