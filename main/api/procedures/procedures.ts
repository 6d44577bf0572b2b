import { nodeOf } from "../../../analysis/devices/device-ref.ts";
import type { Story } from "../../../analysis/procedures/procedure.ts";
import { findingOf, framesOf, type ProcedureStep, tellStory } from "../../../analysis/results/procedure-json.ts";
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
  type JudgedStory,
  type ProcedureRow,
  procedureRow,
  procedureSortKeys,
  storiesWith,
  storyKey,
} from "./procedure-rows.ts";
import { spanOfStory, type TimelineLane, timelineOf } from "./procedure-timeline.ts";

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

export interface ToldProcedure extends ProcedureRow {
  steps: ProcedureStep[];
  fault?: { title: string; severity: Severity; frame: number; advice: string; evidence: string };
}

/** A procedure is named by its `key`. */
export interface ProceduresApi {
  tally(criteria: ProcedureCriteria): ProcedureTally;
  rows(page: PageRequest, criteria: ProcedureCriteria): Page<ProcedureRow>;
  /** Lanes for the families, or for the devices when one family is wanted. */
  timeline(criteria: ProcedureCriteria, buckets: number): { span: TimeSpan; lanes: TimelineLane[] } | undefined;
  /** That procedure if it is wanted; otherwise the first that went wrong, or else the first. */
  tell(
    key: string | undefined,
    criteria: ProcedureCriteria,
    sort: Sort | undefined,
  ): { row: number; procedure: ToldProcedure } | undefined;
  /** Those of which a frame is a step, the likeliest first. */
  ofFrame(frame: number): { key: string; family: Family; troubled: boolean }[];
}

const isTroubled = ({ outcome }: Pick<JudgedStory, "outcome">): boolean =>
  outcome === "failed" || outcome === "incomplete";

export function proceduresApi({ workspace }: ApiContext): ProceduresApi {
  /** An alarm that lasts through the time span belongs to it, though none of its frames does. */
  const shown = perVersion(workspace, (): JudgedStory[] => {
    const { capture, analysis, shown: frames } = workspace;
    const touchesSpan = ({ story, outcome }: JudgedStory): boolean => {
      const { from, to } = spanOfStory(capture, story, outcome);
      return !frames.span || (from <= frames.span.to && to >= frames.span.from);
    };
    return analysis.network.procedures
      .filter((story) => !frames.test || framesOf(story).some((frame) => frames.passesFilter(frame)))
      .map((story) => ({ story, outcome: story.verdict().outcome }))
      .filter(touchesSpan);
  });

  const wanted = ({ family, troubled, device }: ProcedureCriteria): JudgedStory[] =>
    shown().filter(
      (judged) =>
        (!family || FAMILY_OF[judged.story.kind] === family) &&
        (!troubled || isTroubled(judged)) &&
        (device === undefined || nodeOf(judged.story.subject)?.id === device),
    );

  const sorted = perVersion(workspace, (criteria: ProcedureCriteria, sort: Sort | undefined): JudgedStory[] => {
    const stories = wanted(criteria);
    const keyOf = sort && procedureSortKeys(workspace.capture)[sort.column];
    if (!keyOf) return stories;
    const order = sortedIds(Uint32Array.from(stories.keys()), (index) => keyOf(stories[index]), sort.descending);
    return Array.from(order, (index) => stories[index]);
  });

  function told(story: Story): ToldProcedure {
    const { capture } = workspace;
    const procedure = { ...procedureRow(capture, story), steps: tellStory(capture, story).steps };
    const [{ fault }, finding] = [story.verdict(), findingOf(capture, story)];
    if (!fault || !finding) return procedure;
    const { kind, severity, evidence, advice = `${kind.cause} ${kind.cure}` } = fault;
    return { ...procedure, fault: { title: kind.title, severity, frame: finding.frame, advice, evidence } };
  }

  return {
    tally: (criteria) => ({
      all: workspace.analysis.network.procedures.length,
      families: FAMILIES.map((family) => ({ family, count: wanted({ family }).length })),
      troubled: wanted({ ...criteria, troubled: true }).length,
    }),

    rows(page, criteria): Page<ProcedureRow> {
      const stories = sorted(criteria, page.sort);
      return pageOf(page, stories.length, (row) => procedureRow(workspace.capture, stories[row].story));
    },

    timeline(criteria, buckets): ReturnType<ProceduresApi["timeline"]> {
      const span = workspace.shown.span ?? workspace.feed?.extent;
      const lanes = criteria.family ? "device" : "family";
      return span && { span, lanes: timelineOf(workspace.capture, wanted(criteria), lanes, span, buckets) };
    },

    tell(key, criteria, sort): ReturnType<ProceduresApi["tell"]> {
      const stories = sorted(criteria, sort);
      if (stories.length === 0) return undefined;
      const asked = stories.findIndex(({ story }) => storyKey(story) === key);
      const row = asked >= 0 ? asked : Math.max(0, stories.findIndex(isTroubled));
      return { row, procedure: told(stories[row].story) };
    },

    ofFrame: (frame) =>
      storiesWith(workspace.analysis, frame).map((story) => ({
        key: storyKey(story),
        family: FAMILY_OF[story.kind],
        troubled: isTroubled(story.verdict()),
      })),
  };
}
