import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import type { AttributeVerdict, TransactionDetail } from "../../../main/api/transactions/transaction-detail.ts";
import { DeviceLabel } from "../../components/device-label.tsx";
import { FrameLink } from "../../components/frame-link.tsx";
import { SeverityIcon } from "../../components/severity.tsx";
import { OUTCOME_LOOKS, OutcomeIcon } from "./outcomes.tsx";

const VERDICT_LOOKS: Record<AttributeVerdict["verdict"], Outcome> = {
  success: "success",
  failure: "failure",
  "left-out": "unanswered",
  undone: "partial",
  unanswered: "unanswered",
};

/** What came of the selected transaction, how far it got, and the verdict on each attribute. */
export function TransactionPane({ detail }: { detail: TransactionDetail }): ReactNode {
  const { outcome, command, cluster, source, destination, conclusion, stages, attributes, remarks } = detail;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section className="transaction-detail" aria-label="Selected transaction" tabIndex={0}>
      <header>
        <OutcomeIcon outcome={outcome} label={OUTCOME_LOOKS[outcome].label} />
        <h2>{command}</h2>
        <span className="muted">{cluster}</span>
        <span className="transaction-ends">
          <DeviceLabel device={source} />
          <ArrowRight role="img" aria-label="to" />
          <DeviceLabel device={destination} />
        </span>
      </header>
      <p>{conclusion}</p>
      <ol className={`transaction-stages ${outcome === "unanswered" ? "stopped" : ""}`} aria-label="How far it got">
        {stages.map(({ label, frame, tries = 1 }) => (
          <li key={label} className={frame === undefined ? "unheard" : undefined}>
            {label} {frame === undefined ? "not heard" : <FrameLink frame={frame} />}
            {tries > 1 && <span className="muted"> · {tries} tries</span>}
          </li>
        ))}
      </ol>
      {attributes.length > 0 && (
        <table className="transaction-attributes" aria-label="Attributes">
          <tbody>
            {attributes.map(({ name, verdict, text }, place) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a request may name an attribute twice
              <tr key={place}>
                <th scope="row">
                  <OutcomeIcon outcome={VERDICT_LOOKS[verdict]} label={verdict} /> {name}
                </th>
                <td className={verdict === "success" ? undefined : `outcome-${VERDICT_LOOKS[verdict]}`}>{text}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {remarks.map(({ severity, text }) => (
        <p key={text} className="pane-remark">
          <SeverityIcon severity={severity} />
          {text}
        </p>
      ))}
    </section>
  );
}
