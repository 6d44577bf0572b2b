import type { ClusterDefinition } from "../../dissectors/define.ts";
import { Dissector } from "../../dissectors/dissector.ts";
import { childOf, numberOf } from "../../dissectors/layout/item.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { type TreeNode, TreeSink } from "../../dissectors/output/tree.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Severity } from "../../dissectors/problem.ts";
import { Cluster } from "../../dissectors/zcl/cluster.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { ZCL } from "../../dissectors/zcl/fields.ts";
import { deviceAt, isNamed } from "../../dissectors/zcl/fit.ts";
import type { Capture } from "../store/capture.ts";

export interface TrialRow {
  frame: number;
  summary: string;
  /** The worst, unless it is only a note. */
  problem: { severity: Severity; message: string } | undefined;
}

/** So that one chatty report does not crowd out a rare command. */
const MOST_OF_A_KIND = 12;
const MOST_ROWS = 300;

/** Reads a capture's frames by definitions that are not in force, and leaves the capture as it is. */
export class Trial {
  readonly rows: TrialRow[] = [];
  /** How many of the frames offered the definitions are for. */
  matching = 0;
  readonly #capture: Capture;
  readonly #clusters: Cluster[];
  readonly #dissector: Dissector;
  readonly #kinds = new Map<string, number>();

  /** `all` holds the `tried`, among the user's other definitions. */
  constructor(capture: Capture, tried: ClusterDefinition[], all: ClusterDefinition[]) {
    this.#capture = capture;
    this.#clusters = tried.map((definition) => new Cluster(definition));
    this.#dissector = new Dissector(capture.knowledge, new Definitions(all, capture.definitions.catalogue));
  }

  offer(frame: number): void {
    const packet = this.#dissector.dissect(this.#capture.frame(frame), frame);
    if (packet.protocol !== "zcl" || !this.#clusters.some((cluster) => isFor(cluster, packet))) return;
    this.matching++;
    if (this.rows.length >= MOST_ROWS) return;
    const [first] = packet.body();
    const record = first?.children?.[0];
    const { aps, zcl, problems } = packet;
    const subject = record?.entry ?? (childOf(record?.children, "id") && numberOf(record?.children, "id"));
    const kind = [aps.cluster, zcl.clusterSpecific, zcl.toClient, zcl.command, subject, problems.length].join();
    const seen = this.#kinds.get(kind) ?? 0;
    this.#kinds.set(kind, seen + 1);
    if (seen >= MOST_OF_A_KIND) return;
    const worst =
      problems.find(({ severity }) => severity === "error") ?? problems.find(({ severity }) => severity === "warning");
    this.rows.push({ frame, summary: summarise(packet), problem: worst });
  }

  /** From the ZCL header on. */
  tree(frame: number): TreeNode[] {
    const sink = new TreeSink();
    const tree = sink.tree(this.#dissector.dissect(this.#capture.frame(frame), frame, undefined, sink));
    return tree.slice(
      Math.max(
        0,
        tree.findIndex(({ field }) => field === ZCL.protocol.name),
      ),
    );
  }
}

function isFor(cluster: Cluster, packet: Packet): boolean {
  const { id, vendor } = cluster.definition;
  const { nwk, aps, zcl } = packet;
  if (id !== aps.cluster || vendor?.profiles?.includes(aps.profile) === false) return false;
  if (vendor === undefined || vendor.guess) return true;
  const ends = [nwk.source, nwk.destination].map((address) => deviceAt(packet, address));
  const models = cluster.scope?.models;
  if (models) return ends.some((node) => isNamed(node, models));
  const codes = zcl.manufacturer >= 0 ? [zcl.manufacturer] : ends.map((node) => node?.manufacturerCode);
  return vendor.codes?.some((code) => codes.includes(code)) ?? true;
}
