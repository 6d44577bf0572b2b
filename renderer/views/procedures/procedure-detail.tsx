import type { ReactNode } from "react";
import type { ProcedureStepJson } from "../../../analysis/results/procedure-json.ts";
import { PROCEDURE_TONES } from "../../../main/api/outcome-tones.ts";
import type { ProcedureDetailData } from "../../../main/api/procedures/procedures.ts";
import { DeviceLink } from "../../components/device-link.tsx";
import { SeverityBadge } from "../../components/severity.tsx";
import { Section, Sheet } from "../../components/sheet.tsx";
import type { Column } from "../../components/table/column.ts";
import { CsvExport } from "../../components/table/csv-export.tsx";
import { durationText } from "../../components/time-axis.ts";
import { showFrame } from "../../state/selection.ts";
import { StepList } from "./step-list.tsx";

const CSV_TITLES = {
  name: "Step",
  state: "State",
  frame: "Frame",
  offsetMs: "From the start (ms)",
  tookMs: "Took (ms)",
  tries: "Tries",
  from: "From",
  to: "To",
  detail: "Detail",
} satisfies Partial<Record<keyof ProcedureStepJson, string>>;

const CSV_COLUMNS = (Object.keys(CSV_TITLES) as (keyof typeof CSV_TITLES)[]).map(
  (id): Column<ProcedureStepJson> => ({ id, title: CSV_TITLES[id], width: 0, value: (step) => step[id] }),
);

interface ProcedureDetailProps {
  procedure: ProcedureDetailData;
  onStep(frame: number): void;
}

/** What a procedure came to, and each of its steps. */
export function ProcedureDetail({ procedure, onStep }: ProcedureDetailProps): ReactNode {
  const { key, kind, frame, title, device, outcome, durationMs, summary, fault, steps } = procedure;
  const heard = steps.filter((step) => step.frame !== null).length;
  const head = (
    <>
      <h2 className="truncate">{title}</h2>
      <DeviceLink device={device} />
      <span className="spacer" />
      <SeverityBadge severity={PROCEDURE_TONES[outcome]}>{outcome}</SeverityBadge>
    </>
  );
  return (
    <Sheet key={key} label="Procedure" head={head}>
      <p>{summary}</p>
      {fault && (
        <div className={`procedure-fault tone-${fault.severity}`}>
          <button
            type="button"
            className="link"
            title="Show it among the findings"
            onClick={() => showFrame(fault.frame, "findings")}
          >
            {fault.title}
          </button>
          <p>{fault.advice}</p>
          <p className="muted">{fault.evidence}</p>
        </div>
      )}
      <Section
        title="Steps"
        note={`${heard} of ${steps.length} heard${durationMs > 0 ? `, in ${durationText(durationMs / 1000)}` : ""}`}
        tools={<CsvExport name={`${kind}-${frame}`} columns={CSV_COLUMNS} rows={steps} />}
      >
        <StepList steps={steps} durationMs={durationMs} onStep={onStep} />
      </Section>
    </Sheet>
  );
}
