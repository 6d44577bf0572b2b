import { nodeOf } from "../../../analysis/devices/device-ref.ts";
import type { Procedure } from "../../../analysis/procedures/procedure.ts";
import { type ProcedureStepJson, procedureJson } from "../../../analysis/results/procedure-json.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { TimeSpan } from "../../workspace/state.ts";
import type { ApiContext } from "../context.ts";
import { type Page, type PageRequest, pageOf, type Sort } from "../page.ts";
import { perVersion } from "../per-version.ts";
import { sortedIds } from "../sorted-ids.ts";
import {
  FAMILIES,
  FAMILY_OF,
  type Family,
  type ProcedureRecord,
  type ProcedureRow,
  procedureKey,
  procedureRow,
  procedureSortKeys,
  proceduresWith,
} from "./procedure-rows.ts";
import { spanOfProcedure, type TimelineLane, timelineOf } from "./procedure-timeline.ts";

/** Which of the procedures that pass the filter and the time span are wanted. */
export interface ProcedureCriteria {
  family?: Family;
  /** Only those that failed or are incomplete. */
  troubled?: boolean;
  /** The id of the device that goes through them. */
  device?: number;
}

export interface ProcedureTally {
  /** Whatever the filter and the time span. */
  all: number;
  families: { family: Family; count: number }[];
  /** Of the family that is wanted. */
  troubled: number;
}

export interface ProcedureDetailData extends ProcedureRow {
  steps: ProcedureStepJson[];
  fault?: { title: string; severity: Severity; frame: number; advice: string; evidence: string };
}

/** A procedure is named by its `key`. */
export interface ProceduresApi {
  tally(criteria: ProcedureCriteria): ProcedureTally;
  rows(page: PageRequest, criteria: ProcedureCriteria): Page<ProcedureRow>;
  /** Lanes for the families, or for the devices when one family is wanted. */
  timeline(criteria: ProcedureCriteria, buckets: number): { span: TimeSpan; lanes: TimelineLane[] } | undefined;
  /** That procedure if it is wanted; otherwise the first that went wrong, or else the first. */
  detail(
    key: string | undefined,
    criteria: ProcedureCriteria,
    sort: Sort | undefined,
  ): { row: number; procedure: ProcedureDetailData } | undefined;
  /** Those of which a frame is a step, the likeliest first. */
  ofFrame(frame: number): { key: string; family: Family; troubled: boolean }[];
}

const isTroubled = ({ outcome }: Pick<ProcedureRecord, "outcome">): boolean =>
  outcome === "failed" || outcome === "incomplete";

export function proceduresApi({ workspace }: ApiContext): ProceduresApi {
  /** An alarm that lasts through the time span belongs to it, though none of its frames does. */
  const shown = perVersion(workspace, (): ProcedureRecord[] => {
    const { capture, analysis, shown: frames } = workspace;
    const touchesSpan = ({ procedure, outcome }: ProcedureRecord): boolean => {
      const { from, to } = spanOfProcedure(capture, procedure, outcome);
      return !frames.span || (from <= frames.span.to && to >= frames.span.from);
    };
    return analysis.procedures.all
      .filter((procedure) => !frames.test || procedure.frames.some((frame) => frames.passesFilter(frame)))
      .map((procedure) => ({ procedure, outcome: procedure.result().outcome }))
      .filter(touchesSpan);
  });

  const wanted = ({ family, troubled, device }: ProcedureCriteria): ProcedureRecord[] =>
    shown().filter(
      (judged) =>
        (!family || FAMILY_OF[judged.procedure.kind] === family) &&
        (!troubled || isTroubled(judged)) &&
        (device === undefined || nodeOf(judged.procedure.subject)?.id === device),
    );

  const sorted = perVersion(workspace, (criteria: ProcedureCriteria, sort: Sort | undefined): ProcedureRecord[] => {
    const procedures = wanted(criteria);
    const keyOf = sort && procedureSortKeys(workspace.capture)[sort.column];
    if (!keyOf) return procedures;
    const order = sortedIds(Uint32Array.from(procedures.keys()), (index) => keyOf(procedures[index]), sort.descending);
    return Array.from(order, (index) => procedures[index]);
  });

  function detailOf(procedure: Procedure): ProcedureDetailData {
    const { analysis } = workspace;
    const row = { ...procedureRow(analysis, procedure), steps: procedureJson(analysis, procedure).steps };
    const id = analysis.findings.ofProcedure(procedure);
    if (id === undefined) return row;
    const { kind, severity, frame, advice, evidence } = analysis.findings.get(id);
    return { ...row, fault: { title: kind.title, severity, frame, advice, evidence } };
  }

  return {
    tally: (criteria) => ({
      all: workspace.analysis.procedures.all.length,
      families: FAMILIES.map((family) => ({ family, count: wanted({ family }).length })),
      troubled: wanted({ ...criteria, troubled: true }).length,
    }),

    rows(page, criteria): Page<ProcedureRow> {
      const procedures = sorted(criteria, page.sort);
      return pageOf(page, procedures.length, (row) => procedureRow(workspace.analysis, procedures[row].procedure));
    },

    timeline(criteria, buckets): ReturnType<ProceduresApi["timeline"]> {
      const span = workspace.shown.span ?? workspace.feed?.extent;
      const lanes = criteria.family ? "device" : "family";
      return span && { span, lanes: timelineOf(workspace.capture, wanted(criteria), lanes, span, buckets) };
    },

    detail(key, criteria, sort): ReturnType<ProceduresApi["detail"]> {
      const procedures = sorted(criteria, sort);
      if (procedures.length === 0) return undefined;
      const asked = procedures.findIndex(({ procedure }) => procedureKey(procedure) === key);
      const row = asked >= 0 ? asked : Math.max(0, procedures.findIndex(isTroubled));
      return { row, procedure: detailOf(procedures[row].procedure) };
    },

    ofFrame: (frame) =>
      proceduresWith(workspace.analysis, frame).map((procedure) => ({
        key: procedureKey(procedure),
        family: FAMILY_OF[procedure.kind],
        troubled: isTroubled(procedure.result()),
      })),
  };
}
