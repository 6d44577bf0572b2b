import {
  CircleCheck,
  CircleEllipsis,
  CircleMinus,
  CircleQuestionMark,
  CircleX,
  Contrast,
  type LucideIcon,
} from "lucide-react";
import type { ReactNode } from "react";
import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import { grouped } from "../../../dissectors/notation.ts";
import "./outcomes.css";

/** Each has a shape as well as a colour, which is that of the class `outcome-…`. */
export const OUTCOME_LOOKS: Record<Outcome, { label: string; Icon: LucideIcon }> = {
  success: { label: "Success", Icon: CircleCheck },
  partial: { label: "Partial", Icon: Contrast },
  failure: { label: "Failure", Icon: CircleX },
  unanswered: { label: "Unanswered", Icon: CircleQuestionMark },
  "no-reply-expected": { label: "No reply expected", Icon: CircleMinus },
  open: { label: "Open", Icon: CircleEllipsis },
};

const MARK_SIZE = 14;

/** Give it a `label` where no text beside it says the same. */
export function OutcomeIcon({ outcome, label }: { outcome: Outcome; label?: string }): ReactNode {
  const { Icon } = OUTCOME_LOOKS[outcome];
  return <Icon className={`outcome-${outcome}`} {...(label && { role: "img", "aria-label": label })} />;
}

/** The same inside a chart, by its centre. */
export function OutcomeMark({ outcome, x, y }: { outcome: Outcome; x: number; y: number }): ReactNode {
  const { Icon } = OUTCOME_LOOKS[outcome];
  return <Icon className={`outcome-${outcome}`} size={MARK_SIZE} x={x - MARK_SIZE / 2} y={y - MARK_SIZE / 2} />;
}

interface OutcomeTogglesProps<Value extends string> {
  label: string;
  choices: { value: Value; label: string; look: Outcome; count: number }[];
  /** None means all. */
  chosen: Value[];
  onChange(chosen: Value[]): void;
}

/** A legend that counts, and narrows the view to what is pressed. It leaves out what does not occur. */
export function OutcomeToggles<Value extends string>(props: OutcomeTogglesProps<Value>): ReactNode {
  const { label, choices, chosen, onChange } = props;
  return (
    <fieldset className="outcome-toggles" aria-label={label}>
      {choices.map(({ value, label, look, count }) => {
        const isChosen = chosen.includes(value);
        if (count === 0 && !isChosen) return null;
        return (
          <button
            key={value}
            type="button"
            className="button quiet"
            title={`${label}: ${isChosen ? "stop narrowing to" : "narrow to"} these`}
            aria-pressed={isChosen}
            onClick={() => onChange(isChosen ? chosen.filter((each) => each !== value) : [...chosen, value])}
          >
            <OutcomeIcon outcome={look} />
            <b>{grouped(count)}</b> <span className="truncate">{label.toLowerCase()}</span>
          </button>
        );
      })}
    </fieldset>
  );
}
