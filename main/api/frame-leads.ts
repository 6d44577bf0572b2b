import type { TreeNode } from "../../dissectors/tree.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { endsOf } from "./packets.ts";

/** Where a frame can lead. */
export interface FrameLeads {
  /** A filter for the value in the column that was clicked. */
  condition: string | undefined;
  follow: { label: string; filter: string }[];
  decrypted: boolean;
  zcl: boolean;
}

/** The fields that a column shows, the one that it prefers first. */
const COLUMN_FIELDS: Record<string, string[]> = {
  frame: ["frame.number"],
  source: ["zbee_nwk.src", "wpan.src16", "wpan.src64"],
  destination: ["zbee_aps.group", "zbee_nwk.dst", "wpan.dst16", "wpan.dst64"],
  subject: ["zbee_aps.cluster"],
};

function filterOf(nodes: TreeNode[], field: string): string | undefined {
  for (const node of nodes) {
    const filter = node.field === field ? node.filter : filterOf(node.children ?? [], field);
    if (filter) return filter;
  }
  return undefined;
}

export function leadsOf({ capture }: Workspace, frame: number, column = "summary"): FrameLeads {
  const tree = capture.tree(frame);
  const packet = capture.packet(frame);
  const { source, destination } = endsOf(packet, capture);
  const innermost = tree.findLast((node) => node.filter)?.filter;
  const ofColumn = (COLUMN_FIELDS[column] ?? [column]).map((field) => filterOf(tree, field)).find(Boolean);
  const layer = packet.protocol === "zcl" ? "zbee_zcl" : innermost;
  const fallbacks: Record<string, string | undefined> = {
    subject: layer,
    summary: innermost,
    time: `frame.time_relative >= ${(packet.time - capture.startTime).toFixed(6)}`,
  };
  const devices = [source, destination].flatMap((end) => (end?.id === undefined ? [] : [end]));
  return {
    condition: ofColumn ?? fallbacks[column],
    follow: devices.map(({ name, address }) => ({
      label: name ? `${name} (${address})` : `device ${address}`,
      filter: address.includes(":")
        ? `wpan.addr64 == ${address}`
        : `zbee_nwk.addr == ${address} || wpan.addr16 == ${address}`,
    })),
    decrypted: packet.nwk.security.state === "opened" || packet.aps.security.state === "opened",
    zcl: packet.protocol === "zcl",
  };
}
