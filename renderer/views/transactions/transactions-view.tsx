import { ArrowLeftRight, FunnelX } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { OUTCOMES } from "../../../analysis/transactions/outcomes.ts";
import type { DeviceName } from "../../../main/api/device-name.ts";
import type { TransactionDetail } from "../../../main/api/transactions/transaction-detail.ts";
import type { DrawChart } from "../../components/chart-export.tsx";
import { ChartExport } from "../../components/chart-export.tsx";
import { deviceText } from "../../components/device-label.tsx";
import { EmptyState, NothingMatches } from "../../components/empty-state.tsx";
import { Split } from "../../components/split.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { useIsNarrowed } from "../../state/narrowing.ts";
import { useSelection } from "../../state/selection.ts";
import { DeviceTable } from "./device-table.tsx";
import { NarrowedTo } from "./narrowed-to.tsx";
import { NothingReadable } from "./nothing-readable.tsx";
import { OUTCOME_LOOKS, OutcomeToggles } from "./outcomes.tsx";
import { SequenceDiagram } from "./sequence-diagram.tsx";
import { TransactionPane } from "./transaction-pane.tsx";
import { TransactionTable } from "./transaction-table.tsx";
import "./panes.css";
import "./transactions.css";

interface Choices {
  zdp: boolean;
  outcomes: Outcome[];
  device?: DeviceName;
}

/** The same choices, less those that would hide this transaction. */
function widenedTo({ zdp, outcome, source, destination }: TransactionDetail, choices: Choices): Choices {
  return {
    zdp: choices.zdp || zdp,
    outcomes: choices.outcomes.includes(outcome) ? choices.outcomes : [],
    device: [source.id, destination.id].includes(choices.device?.id) ? choices.device : undefined,
  };
}

export function TransactionsView(): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const [choices, setChoices] = useState<Choices>({ zdp: false, outcomes: [] });
  const { zdp, outcomes, device } = choices;
  const criteria = { zdp, outcomes, device: device?.id };
  const chart = useRef<DrawChart>(null);
  const counts = useQuery(engine.transactions.outcomes, criteria).data;
  const detail = useQuery(engine.transactions.detail, frame).data;

  // A frame chosen elsewhere must lead to its transaction.
  const [ledTo, setLedTo] = useState<number>();
  if (detail?.frame !== ledTo) {
    setLedTo(detail?.frame);
    if (detail) setChoices(widenedTo(detail, choices));
  }

  if (!counts) return null;
  const isEmpty = (outcomes.length > 0 ? outcomes : OUTCOMES).every((outcome) => counts[outcome] === 0);
  const diagram = <SequenceDiagram criteria={criteria} chart={chart} />;
  const devices = <DeviceTable zdp={zdp} chosen={device} onChoose={(device) => setChoices({ ...choices, device })} />;
  return (
    <>
      <div className="view-bar">
        <OutcomeToggles
          label="Outcomes"
          choices={OUTCOMES.map((value) => ({
            value,
            label: OUTCOME_LOOKS[value].label,
            look: value,
            count: counts[value],
          }))}
          chosen={outcomes}
          onChange={(outcomes) => setChoices({ ...choices, outcomes })}
        />
        {device && <NarrowedTo text={deviceText(device)} onClear={() => setChoices({ zdp, outcomes })} />}
        <span className="spacer" />
        <label className="bar-choice" title="Also Bind, the interview and other ZDP requests">
          <input type="checkbox" checked={zdp} onChange={() => setChoices({ ...choices, zdp: !zdp })} />
          ZDP
        </label>
        <ChartExport chart={chart} name="transactions" />
      </div>
      {isEmpty ? (
        <NoTransactions choices={choices} onChange={setChoices} />
      ) : (
        <Split
          id="transactions"
          orientation="horizontal"
          share={42}
          first={
            <Split
              id="transaction-story"
              orientation="vertical"
              share={32}
              first={diagram}
              second={detail && <TransactionPane detail={detail} />}
            />
          }
          second={
            <Split
              id="transaction-devices"
              orientation="vertical"
              share={38}
              first={<TransactionTable criteria={criteria} />}
              second={devices}
            />
          }
        />
      )}
    </>
  );
}

function NoTransactions({ choices, onChange }: { choices: Choices; onChange(choices: Choices): void }): ReactNode {
  const isNarrowed = useIsNarrowed();
  const isBusy = useWorkspace((state) => state.progress?.done !== undefined);
  const withZdp = useQuery(engine.transactions.outcomes, { zdp: true, outcomes: [] }).data;
  if (isBusy || !withZdp) return null;
  const hasAny = Object.values(withZdp).some(Boolean);
  if (hasAny && (choices.outcomes.length > 0 || choices.device)) {
    const action = { label: "Show all outcomes and devices", run: () => onChange({ zdp: choices.zdp, outcomes: [] }) };
    return (
      <EmptyState icon={FunnelX} title="No transactions of this kind" action={action}>
        The choices in the bar above leave none.
      </EmptyState>
    );
  }
  if (hasAny) {
    const action = { label: "Show ZDP requests", run: () => onChange({ ...choices, zdp: true }) };
    return (
      <EmptyState icon={ArrowLeftRight} title="No ZCL transactions" action={action}>
        There are ZDP requests, such as those of a device that joins.
      </EmptyState>
    );
  }
  if (isNarrowed) return <NothingMatches things="transactions" />;
  return (
    <NothingReadable icon={ArrowLeftRight} title="No transactions heard">
      A request and its reply make a transaction.
    </NothingReadable>
  );
}
