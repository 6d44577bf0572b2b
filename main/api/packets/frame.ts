import type { Capture } from "../../../analysis/store/capture.ts";
import type { Item } from "../../../dissectors/layout/item.ts";
import { MASK } from "../../../dissectors/notation.ts";
import { frameJson } from "../../../dissectors/output/json.ts";
import { destinationOf, sourceOf, subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import type { TreeNode } from "../../../dissectors/output/tree.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { ColouringRule } from "../../storage/packet-list.ts";
import type { ApiContext } from "../context.ts";
import { type FrameFilters, frameFiltersOf } from "./frame-filters.ts";
import { type FrameLink, linksOf } from "./frame-links.ts";

/** Each byte in hex, or `••` for one of a key or PIN that is masked. */
export type ShownBytes = string[];

export interface FrameDetail {
  frame: number;
  tree: TreeNode[];
  bytes: { raw: ShownBytes; decrypted?: ShownBytes; reassembled?: ShownBytes };
  links: FrameLink[];
  comments: readonly string[];
  /** The colouring rule that its row has. */
  rule: ColouringRule | undefined;
  /** Whether the filter and the time span let it through. */
  isShown: boolean;
}

export type CopyForm = "summary" | "text" | "hex" | "decrypted hex" | "json";

export interface FrameApi {
  /** Undefined when there is no such frame. */
  detail(frame: number, secrets: boolean): FrameDetail | undefined;
  /** `column` is a column of the packet list, or a field. */
  filters(frame: number, column: string | undefined): FrameFilters;
  copy(frame: number, form: CopyForm, secrets: boolean): string;
}

const MASKED_BYTE = "••";

const flattened = (nodes: TreeNode[]): TreeNode[] => nodes.flatMap((node) => [node, ...flattened(node.children ?? [])]);

function bytesOf(capture: Capture, number: number, tree: TreeNode[], secrets: boolean): FrameDetail["bytes"] {
  const { frame, bytes, length, reassembled, nwk, aps } = capture.packet(number);
  const size = frame.trailer === "none" ? length : length + 2;
  const hidden = secrets ? [] : flattened(tree).filter((node) => node.secret);
  const shown = (source: Uint8Array, ranges: TreeNode[]): ShownBytes =>
    Array.from(source, (byte, at) =>
      ranges.some(({ start, end }) => at >= start && at < end) ? MASKED_BYTE : byte.toString(16).padStart(2, "0"),
    );
  const inFrame = hidden.filter((node) => !node.reassembled);
  const opened = nwk.security.key !== undefined || aps.security.key !== undefined;
  return {
    // What was encrypted on the air gives nothing away.
    raw: shown(frame.buffer.subarray(frame.start, frame.start + size), opened ? [] : inFrame),
    decrypted: opened ? shown(bytes.subarray(0, size), inFrame) : undefined,
    reassembled:
      reassembled &&
      shown(
        reassembled,
        hidden.filter((node) => node.reassembled),
      ),
  };
}

/** Says who and where on each layer's own line, since the lower ones start folded. */
function captionLayers(tree: TreeNode[]): void {
  for (const layer of tree) {
    const [from, to] = [/^(wpan|zbee_nwk)\.src(16|64)?$/, /^(wpan|zbee_nwk)\.dst(16|64)?$/].map(
      (name) => layer.children?.find(({ field = "" }) => name.test(field))?.text,
    );
    if (from || to) layer.text ||= from && to ? `${from} → ${to}` : from ? `from ${from}` : `to ${to}`;
  }
}

const treeText = (nodes: TreeNode[], indent = ""): string =>
  nodes
    .map(
      ({ label, text, children = [] }) =>
        `${indent}${label}${text && `: ${text}`}\n${treeText(children, `${indent}  `)}`,
    )
    .join("");

const secretsIn = (items: Item[] = [], isSecret = false): unknown[] =>
  items.flatMap(({ shape, raw, children }) => {
    const hidden = isSecret || Boolean(shape.secret);
    return [...(hidden && raw !== undefined ? [raw] : []), ...secretsIn(children, hidden)];
  });

function jsonText(packet: Packet, secrets: boolean): string {
  const hidden = new Set(secrets ? [] : secretsIn(packet.body()));
  return JSON.stringify(frameJson(packet), (_key, value) => (hidden.has(value?.raw) ? { raw: MASK } : value), 2);
}

export function frameApi({ workspace, layout }: ApiContext): FrameApi {
  return {
    detail(frame, secrets): FrameDetail | undefined {
      const { capture } = workspace;
      if (!Number.isInteger(frame) || frame < 1 || frame > capture.count) return undefined;
      // Comments stand above the tree, where they can be edited.
      const tree = capture.tree(frame, secrets).filter(({ field }) => field !== "frame.comment");
      captionLayers(tree);
      return {
        frame,
        tree,
        bytes: bytesOf(capture, frame, tree, secrets),
        links: linksOf(workspace.analysis, frame),
        comments: capture.annotations.commentsOn(frame),
        rule: layout.ruleFor(frame),
        isShown: workspace.shown.has(frame),
      };
    },

    filters: (frame, column) => frameFiltersOf(workspace, frame, column),

    copy(frame, form, secrets): string {
      const { capture } = workspace;
      const tree = capture.tree(frame, secrets);
      if (form === "text") return treeText(tree);
      const packet = capture.packet(frame);
      if (form === "json") return jsonText(packet, secrets);
      if (form === "summary") {
        const time = (packet.time - capture.startTime).toFixed(6);
        return [frame, time, sourceOf(packet), destinationOf(packet), subjectOf(packet), summarise(packet)].join("\t");
      }
      const { raw, decrypted = raw } = bytesOf(capture, frame, tree, secrets);
      return (form === "hex" ? raw : decrypted).join("");
    },
  };
}
