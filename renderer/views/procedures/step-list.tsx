import { Check, CircleDashed, CircleHelp, Dot, type LucideIcon, X } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import type { ProcedureStepJson, StepState } from "../../../analysis/results/procedure-json.ts";
import { STEP_STATES, stepNote } from "../../../analysis/results/wording.ts";
import { durationText } from "../../components/time-axis.ts";
import { showFrame, useSelection } from "../../state/selection.ts";

const ICONS: Record<StepState, LucideIcon> = {
  heard: Check,
  refused: X,
  missed: CircleDashed,
  "not-heard": CircleHelp,
  "not-reached": Dot,
};

interface StepListProps {
  steps: ProcedureStepJson[];
  durationMs: number;
  onStep(frame: number): void;
}

/** The steps that were heard lead to their frames. Together they are one stop for the Tab key. */
export function StepList({ steps, durationMs, onStep }: StepListProps): ReactNode {
  const frame = useSelection((selection) => selection.frame);
  const list = useRef<HTMLOListElement>(null);
  const current = steps.find((step) => step.frame === frame);
  const tabStop = current ?? steps.find((step) => step.frame !== null);

  useEffect(() => {
    if (frame) list.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [frame]);

  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...event.currentTarget.querySelectorAll("button")];
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const moves: Record<string, number> = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: buttons.length - 1 };
    const next = buttons[moves[event.key]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  }

  return (
    <ol ref={list} className="steps" onKeyDown={onKeyDown}>
      {steps.map((step) => {
        const { frame: heardIn } = step;
        return (
          <li key={step.step} className={step.state}>
            {heardIn === null ? (
              <UnheardStep step={step} />
            ) : (
              <button
                type="button"
                className="step"
                tabIndex={step === tabStop ? 0 : -1}
                aria-current={step === current ? "step" : undefined}
                onClick={() => onStep(heardIn)}
                onDoubleClick={() => showFrame(heardIn)}
              >
                <HeardStep step={step} durationMs={durationMs} />
              </button>
            )}
          </li>
        );
      })}
    </ol>
  );
}

function UnheardStep({ step: { name, state } }: { step: ProcedureStepJson }): ReactNode {
  const Icon = ICONS[state];
  return (
    <div className="step">
      <Icon aria-hidden />
      <span className="step-unheard">
        <span className="step-name">{name}</span> <span className="muted">{STEP_STATES[state]}</span>
      </span>
    </div>
  );
}

function HeardStep({ step, durationMs }: { step: ProcedureStepJson; durationMs: number }): ReactNode {
  const { name, state, frame, offsetMs, tookMs, from, to } = step;
  const Icon = ICONS[state];
  const ends = [from, to && `→ ${to}`].filter(Boolean).join(" ");
  const note = stepNote(step);
  const share = (ms: number): number => (100 * Math.max(0, ms)) / durationMs;
  const [start, end] = [share((offsetMs ?? 0) - (tookMs ?? 0)), share(offsetMs ?? 0)];
  return (
    <>
      <Icon role="img" aria-label={STEP_STATES[state]} />
      <span className="step-name truncate">{name}</span>
      <span className="step-track">
        {durationMs > 0 && (offsetMs ?? 0) >= 0 && <span style={{ left: `${start}%`, width: `${end - start}%` }} />}
      </span>
      <span className="step-took">{tookMs !== null && `+${durationText(tookMs / 1000)}`}</span>
      <span className="step-frame">{frame}</span>
      <span className="step-note truncate muted" title={[note, ends].filter(Boolean).join("\n")}>
        {[note, ends].filter(Boolean).join(" · ")}
      </span>
    </>
  );
}
