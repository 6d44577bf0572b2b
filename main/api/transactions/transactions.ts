import { type DeviceStatistics, deviceStatistics } from "../../../analysis/results/transaction-statistics.ts";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { OUTCOMES } from "../../../analysis/transactions/outcomes.ts";
import type { ApiContext } from "../context.ts";
import { type DeviceName, deviceName } from "../device-name.ts";
import { type Page, type PageRequest, pageOf, type Sort } from "../page.ts";
import { narrowingOf, perVersion } from "../per-version.ts";
import { sortedIds } from "../sorted-ids.ts";
import { type DiagramLine, SequenceDiagram } from "./sequence-diagram.ts";
import { type TransactionDetail, transactionDetail } from "./transaction-detail.ts";
import { receiverOf, type TransactionRow, transactionRow, transactionSortKeys } from "./transaction-rows.ts";

/** Which of the transactions that pass the filter and the time span are wanted. */
export interface TransactionCriteria {
  zdp: boolean;
  /** None means all. */
  outcomes: Outcome[];
  /** The id of a device at either end. */
  device?: number;
}

export interface DiagramCriteria extends TransactionCriteria {
  /** The first frames of the transactions whose hops and retries are shown. */
  unfolded: number[];
}

export interface AnsweringDevice extends Omit<DeviceStatistics, "device"> {
  device: DeviceName;
}

export interface TransactionsApi {
  /** How many there are of each outcome, whichever are wanted. */
  outcomes(criteria: TransactionCriteria): Record<Outcome, number>;
  devices(zdp: boolean): AnsweringDevice[];
  /** The busiest devices and groups, which get a lane while there is room. */
  lanes(criteria: TransactionCriteria): DeviceName[];
  rows(page: PageRequest, criteria: TransactionCriteria): Page<TransactionRow>;
  lines(page: PageRequest, criteria: DiagramCriteria): Page<DiagramLine>;
  /** Where a frame's transaction is; -1 if it is not there. */
  rowOf(frame: number | undefined, criteria: TransactionCriteria, sort: Sort | undefined): number;
  lineOf(frame: number | undefined, criteria: DiagramCriteria): number;
  /** Of the transaction that a frame is part of, whatever the criteria. */
  detail(frame: number | undefined): TransactionDetail | undefined;
}

const MOST_LANES = 30;

export function transactionsApi({ workspace }: ApiContext): TransactionsApi {
  const shown = perVersion(workspace, (zdp: boolean) =>
    workspace.analysis.transactions.select({ zdp, matches: narrowingOf(workspace) }),
  );

  const matching = perVersion(workspace, (zdp: boolean, device: number | undefined, outcomes: Outcome[]) => {
    const { transactions } = workspace.analysis;
    if (device === undefined && outcomes.length === 0) return shown(zdp);
    const involves = (id: number): boolean =>
      device === undefined || transactions.source(id).id === device || transactions.destination(id)?.id === device;
    return shown(zdp).filter(
      (id) => involves(id) && (outcomes.length === 0 || outcomes.includes(transactions.outcome(id))),
    );
  });
  const wanted = ({ zdp, device, outcomes }: TransactionCriteria): Uint32Array => matching(zdp, device, outcomes);

  const sorted = perVersion(workspace, (criteria: TransactionCriteria, sort: Sort | undefined) => {
    const keyOf = sort && transactionSortKeys(workspace.analysis)[sort.column];
    return keyOf ? sortedIds(wanted(criteria), keyOf, sort.descending) : wanted(criteria);
  });

  const outcomeCounts = perVersion(workspace, (zdp: boolean, device: number | undefined) => {
    const { transactions } = workspace.analysis;
    const counts = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0])) as Record<Outcome, number>;
    for (const id of matching(zdp, device, [])) counts[transactions.outcome(id)]++;
    return counts;
  });

  const diagram = perVersion(
    workspace,
    (criteria: DiagramCriteria) => new SequenceDiagram(workspace.analysis, wanted(criteria), criteria.unfolded),
  );

  return {
    outcomes: ({ zdp, device }) => outcomeCounts(zdp, device),

    devices: perVersion(workspace, (zdp) =>
      deviceStatistics(workspace.analysis, shown(zdp)).map((statistics) => ({
        ...statistics,
        device: deviceName(workspace.capture, statistics.device),
      })),
    ),

    lanes(criteria): DeviceName[] {
      const { analysis } = workspace;
      const { messages, transactions } = analysis;
      const ends = new Map<number, { count: number; name: DeviceName }>();
      const count = (key: number, nameOf: () => DeviceName): void => {
        const end = ends.get(key);
        if (end) end.count++;
        else ends.set(key, { count: 1, name: nameOf() });
      };
      for (const id of wanted(criteria)) {
        count(messages.source[id], () => deviceName(analysis.capture, transactions.source(id)));
        // A multicast's destination is an address, which must not be taken for a device's id.
        const to = messages.destination[id];
        count(transactions.destination(id) ? to : ~to, () => receiverOf(analysis, id));
      }
      return [...ends.values()]
        .sort((a, b) => b.count - a.count)
        .slice(0, MOST_LANES)
        .map(({ name }) => name);
    },

    rows(page, criteria): Page<TransactionRow> {
      const ids = sorted(criteria, page.sort);
      return pageOf(page, ids.length, (row) => transactionRow(workspace.analysis, ids[row]));
    },

    lines(page, criteria): Page<DiagramLine> {
      const lines = diagram(criteria);
      return pageOf(page, lines.count, (index) => lines.line(index));
    },

    rowOf: (frame, criteria, sort) =>
      frame ? sorted(criteria, sort).indexOf(workspace.analysis.transactions.ofFrame(frame)) : -1,

    lineOf: (frame, criteria) => (frame ? diagram(criteria).lineOf(frame) : -1),

    detail(frame): TransactionDetail | undefined {
      const id = frame ? workspace.analysis.transactions.ofFrame(frame) : 0;
      return id === 0 ? undefined : transactionDetail(workspace.analysis, id);
    },
  };
}
