// The reporting configuration that a gateway's file gives, in the form of one that was heard.
import { Dissector } from "../../dissectors/dissector.ts";
import { ZclControl } from "../../dissectors/frame-control.ts";
import { General } from "../../dissectors/ids.ts";
import type { ListedReporting } from "../../dissectors/knowledge/listed-device.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { Item } from "../../dissectors/layout/item.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import type { Packet } from "../../dissectors/packet.ts";
import { scalingOf } from "../../dissectors/zcl/scaling.ts";
import type { Capture } from "../store/capture.ts";
import type { ReportingConfig } from "./series.ts";

export interface ListedConfig {
  endpoint: number;
  cluster: NamedJson;
  attribute: NamedJson;
  config: ReportingConfig;
}

export const isListedAsBound = ({ listing }: Node, endpoint: number, cluster: number): boolean =>
  listing?.bindings?.some((binding) => binding.endpoint === endpoint && binding.cluster === cluster) === true;

/** An empty report, since names and units are chosen by the frame that they stand in. */
function reportOf(dissector: Dissector, { cluster, endpoint, manufacturerCode: code }: ListedReporting): Packet {
  const header =
    code === undefined
      ? [ZclControl.toClient]
      : [ZclControl.toClient | ZclControl.manufacturerSpecific, code, code >> 8];
  const packet = dissector.dissectBareZcl(cluster, Uint8Array.from([...header, 0, General.reportAttributes]));
  packet.aps.sourceEndpoint = endpoint;
  return packet;
}

/** Those that have a binding to report to. They hold from `frame`, the first that the device was heard in. */
export function listedConfigsOf({ knowledge, definitions }: Capture, node: Node, frame: number): ListedConfig[] {
  const bound = node.listing?.reporting?.filter(({ endpoint, cluster }) => isListedAsBound(node, endpoint, cluster));
  if (!bound?.length) return [];
  const dissector = new Dissector(knowledge, definitions);
  dissector.bareDevice = node;
  return bound.map((listed) => {
    const { endpoint, cluster, minInterval, maxInterval } = listed;
    const packet = reportOf(dissector, listed);
    const attribute = definitions.attribute(packet, cluster, listed.attribute)?.found;
    let change: Item | undefined;
    if (listed.change !== undefined && attribute?.changeShape.type?.analog) {
      const { type, factors } = attribute.changeShape;
      const scaling = factors && scalingOf(packet, cluster, factors);
      change = Object.assign(new Item("change", attribute.changeShape, 0), {
        form: "number",
        raw: listed.change,
        type,
        scaling,
      });
    }
    const origin = node.listing?.origins.reporting;
    return {
      endpoint,
      cluster: { id: cluster, name: packet.zcl.clusterName ?? null },
      attribute: { id: listed.attribute, name: attribute?.name ?? null },
      config: {
        frame,
        responseFrame: undefined,
        state: "listed",
        status: undefined,
        minInterval,
        maxInterval,
        change,
        origin,
      },
    };
  });
}
