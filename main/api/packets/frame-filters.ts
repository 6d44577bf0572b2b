import { receiverOf, senderOf } from "../../../analysis/devices/device-ref.ts";
import type { TreeNode } from "../../../dissectors/output/tree.ts";
import type { Packet, Protocol } from "../../../dissectors/packet.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { deviceFilter } from "../device-name.ts";
import { transactionFrames } from "./frame-links.ts";

/** The filters that a frame's menu offers, and what else decides its items. */
export interface FrameFilters {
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

const KIND_FIELDS: Partial<Record<Protocol, string[]>> = {
  wpan: ["wpan.cmd", "wpan.frame_type"],
  nwk: ["zbee_nwk.cmd.id"],
  aps: ["zbee_aps.cmd.id", "zbee_aps.type"],
  zdp: ["zbee_aps.zdp_cluster"],
  zcl: ["zbee_zcl.cmd.id", "zbee_zcl.cs.cmd.id"],
};

function filterOf(nodes: TreeNode[], field: string): string | undefined {
  for (const node of nodes) {
    const filter = node.field === field ? node.filter : filterOf(node.children ?? [], field);
    if (filter) return filter;
  }
  return undefined;
}

/** Frames of the same kind as this: the same command, or else the same type at its highest layer. */
function kindFilter(tree: TreeNode[], { protocol, command }: Packet): string | undefined {
  if (command?.filterName) return command.filterName;
  const fields = KIND_FIELDS[protocol] ?? [];
  return fields.map((field) => filterOf(tree, field)).find(Boolean);
}

export function frameFiltersOf({ capture, analysis }: Workspace, frame: number, column = "summary"): FrameFilters {
  const transaction = transactionFrames(analysis, frame);
  const tree = capture.tree(frame);
  const packet = capture.packet(frame);
  const innermost = tree.findLast((node) => node.filter)?.filter;
  const ofColumn = (COLUMN_FIELDS[column] ?? [column]).map((field) => filterOf(tree, field)).find(Boolean);
  const layer = packet.protocol === "zcl" ? "zbee_zcl" : innermost;
  const fallbacks: Record<string, string | undefined> = {
    subject: layer,
    summary: kindFilter(tree, packet) ?? innermost,
    time: `frame.time_relative >= ${(packet.time - capture.startTime).toFixed(6)}`,
  };
  const devices = [senderOf(capture, packet), receiverOf(capture, packet)].flatMap((end) =>
    end && packet.sound ? end : [],
  );
  return {
    condition: ofColumn ?? fallbacks[column],
    follow: [
      ...(transaction.length > 0
        ? [{ label: "this transaction", filter: `frame.number in {${transaction.join(", ")}}` }]
        : []),
      ...devices.map((device) => {
        if (typeof device === "string") return { label: `device ${device}`, filter: `wpan.addr64 == ${device}` };
        const label = `${capture.displayNameOf(device) ? "" : "device "}${analysis.devices.labelAt(device, frame)}`;
        return { label, filter: deviceFilter(analysis.devices.of(device)) };
      }),
    ],
    decrypted: packet.nwk.security.state === "opened" || packet.aps.security.state === "opened",
    zcl: packet.protocol === "zcl",
  };
}
