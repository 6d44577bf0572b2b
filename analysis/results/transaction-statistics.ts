import { General } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import type { Analysis } from "../analysis.ts";
import { Trait } from "../messages/messages.ts";
import { Due } from "../transactions/exchanges.ts";
import type { Outcome } from "../transactions/outcomes.ts";
import { OUTCOMES } from "../transactions/outcomes.ts";
import { SNIFFERS_FAULTS } from "../transactions/reach.ts";
import { statusName } from "../transactions/results.ts";
import { type Spread, spreadOf } from "./spread.ts";

/** How a device answered the requests that were sent to it. */
export interface DeviceStatistics {
  device: Node;
  requests: number;
  outcomes: Record<Outcome, number>;
  /** Refused or unanswered, of those whose fate is known; replies that the sniffer missed do not count. From 0 to 1. */
  failureRate: number | undefined;
  /** In milliseconds. */
  latency: Spread | undefined;
}

/** For the transactions that `Transactions.select` gave. The busiest device comes first. */
export function deviceStatistics({ transactions, messages }: Analysis, ids: Iterable<number>): DeviceStatistics[] {
  const tallies = new Map<Node, { outcomes: Record<Outcome, number>; excused: number; latencies: number[] }>();
  for (const id of ids) {
    const device = transactions.destination(id);
    if (device === undefined) continue;
    let tally = tallies.get(device);
    if (tally === undefined) {
      const outcomes = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0])) as Record<Outcome, number>;
      tally = { outcomes, excused: 0, latencies: [] };
      tallies.set(device, tally);
    }
    tally.outcomes[transactions.outcome(id)]++;
    const reach = transactions.reach(id);
    if (reach !== undefined && SNIFFERS_FAULTS.has(reach)) tally.excused++;
    const latency = transactions.latency(id);
    if (latency >= 0 && !messages.is(id, Trait.logged)) tally.latencies.push(Math.round(latency * 1e4) / 10);
  }
  return Array.from(tallies, ([device, { outcomes, excused, latencies }]): DeviceStatistics => {
    const failed = outcomes.failure + outcomes.unanswered - excused;
    const known = failed + outcomes.success + outcomes.partial;
    return {
      device,
      requests: Object.values(outcomes).reduce((sum, count) => sum + count),
      outcomes,
      failureRate: known === 0 ? undefined : failed / known,
      latency: spreadOf(Float64Array.from(latencies)),
    };
  }).sort((a, b) => b.requests - a.requests);
}

export interface Tally {
  count: number;
  /** The first of them. */
  frame: number;
}

/** The Default Responses that a device sent on a cluster, and those that it owed. */
export interface DefaultResponseStatistics {
  device: Node;
  cluster: NamedJson;
  statuses: (NamedJson & Tally)[];
  /** Owed and not heard; its frame is a request's. */
  missing: Tally | undefined;
}

/** `passes` narrows them, by the first frame of the Default Response or of the request that lacks one. */
export function defaultResponseStatistics(
  { transactions, exchanges, messages }: Analysis,
  passes: (frame: number) => boolean = () => true,
): DefaultResponseStatistics[] {
  const rows = new Map<number, DefaultResponseStatistics>();
  const rowOf = (device: Node, message: number): DefaultResponseStatistics => {
    const { cluster } = transactions.subject(message);
    const key = device.id * 0x10000 + cluster.id;
    const row = rows.get(key) ?? { device, cluster, statuses: [], missing: undefined };
    rows.set(key, row);
    return row;
  };
  for (let message = 1; message <= exchanges.count; message++) {
    if (!messages.is(message, Trait.zcl)) continue;
    const frame = messages.firstFrame[message];
    if (transactions.subject(message).general === General.defaultResponse) {
      if (exchanges.result[message] === 0 || !passes(frame)) continue;
      const id = exchanges.status[message];
      const { statuses } = rowOf(transactions.source(message), message);
      const tally = statuses.find((status) => status.id === id);
      if (tally) tally.count++;
      else statuses.push({ id, name: statusName(id) ?? null, count: 1, frame });
    } else if (exchanges.due[message] === Due.defaultResponse && transactions.outcome(message) === "unanswered") {
      if (!passes(frame)) continue;
      const row = rowOf(transactions.destination(message) as Node, message);
      row.missing ??= { count: 0, frame };
      row.missing.count++;
    }
  }
  return [...rows.values()].sort((a, b) => a.device.address - b.device.address || a.cluster.id - b.cluster.id);
}
