import { bytesOfHex } from "../../../dissectors/notation.ts";
import { subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import type { TreeNode } from "../../../dissectors/output/tree.ts";
import { inSlices } from "../../workspace/slices.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { ApiContext } from "../context.ts";
import { endsOf } from "./ends.ts";

export type SearchKind = "summary" | "detail" | "bytes" | "filter";

export interface Search {
  kind: SearchKind;
  text: string;
}

export interface SearchApi {
  /** The next shown frame that matches, going round the end. A new search stops the one before. */
  find(search: Search, from: number | undefined, direction: 1 | -1): Promise<number | undefined>;
  stop(): void;
}

const ROWS_PER_STEP = 128;

function bytesTest({ capture }: Workspace, text: string): (frame: number) => boolean {
  const digits = text.replace(/0x|[\s:,.-]/gi, "");
  if (!/^([0-9a-f]{2})+$/i.test(digits)) throw new Error("Give whole bytes in hex, such as 18 2a 0b.");
  const wanted = Buffer.from(bytesOfHex(digits));
  return (frame) => {
    const { buffer, start, end, plainStart, trailer } = capture.frame(frame);
    const size = end - start + (trailer === "none" ? 0 : 2);
    return [start, plainStart].some((at) => Buffer.from(buffer.buffer, buffer.byteOffset + at, size).includes(wanted));
  };
}

function testOf(workspace: Workspace, { kind, text }: Search): (frame: number) => boolean {
  if (kind === "bytes") return bytesTest(workspace, text);
  if (kind === "filter") {
    const filter = workspace.compile(text);
    return (frame) => !(filter?.needsAnalysis && frame > workspace.analysis.count) && (filter?.matches(frame) ?? true);
  }
  const { capture } = workspace;
  const wanted = text.trim().toLowerCase();
  const holds = (words: string): boolean => words.toLowerCase().includes(wanted);
  const inTree = (node: TreeNode): boolean =>
    holds(`${node.label}: ${node.text}`) || (node.children?.some(inTree) ?? false);
  if (kind === "detail") return (frame) => capture.tree(frame).some(inTree);
  return (frame) => {
    const packet = capture.packet(frame);
    const { source, destination } = endsOf(packet, capture);
    return holds(
      [
        source?.name,
        source?.address,
        destination?.name,
        destination?.address,
        subjectOf(packet),
        summarise(packet),
      ].join(" "),
    );
  };
}

export function searchApi({ workspace, listing }: ApiContext): SearchApi {
  let latest = 0;
  return {
    async find(search, from, direction): Promise<number | undefined> {
      const id = ++latest;
      const matches = testOf(workspace, search);
      const { capture } = workspace;
      const { count } = listing;
      const first = listing.rowBeside(from, direction);
      let tried = 0;
      let found: number | undefined;
      await inSlices(() => {
        if (id !== latest || workspace.capture !== capture || listing.count < count) return false;
        for (const end = Math.min(count, tried + ROWS_PER_STEP); tried < end && !found; tried++) {
          const frame = listing.frameAt((first + direction * tried + count) % count);
          if (matches(frame)) found = frame;
        }
        return !found && tried < count;
      });
      return found;
    },
    stop(): void {
      latest++;
    },
  };
}
