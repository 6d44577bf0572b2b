import { NumberList } from "../../../analysis/store/number-list.ts";
import type { Severity } from "../../../dissectors/problem.ts";
import type { ApiContext } from "../context.ts";
import { type Page, type PageRequest, pageOf, type Sort } from "../page.ts";
import { narrowingOf, perVersion } from "../per-version.ts";
import { sortedIds } from "../sorted-ids.ts";
import {
  type Answer,
  type AnswerRow,
  type AnswerTally,
  answerAround,
  answerOf,
  answerRow,
  answerSortKeys,
  answerTallies,
  tallyKeyOf,
} from "./answers.ts";

export interface AnswerCriteria {
  /** A tally's. */
  key?: number;
  /** None means all. */
  answers: Answer[];
}

/** A frame's Default Response, or the one that it lacks. */
export interface SelectedAnswer extends Pick<AnswerRow, "frame" | "answer"> {
  /** Its tally's. */
  key: number;
  finding: { severity: Severity; message: string } | undefined;
}

export interface DefaultResponsesApi {
  totals(): Record<Answer, number>;
  /** Those with the most errors first, then the most gaps. `answers` keeps those that have any of them; none means all. */
  tallies(page: PageRequest, answers: Answer[]): Page<AnswerTally>;
  /** Where the tally with this key is; -1 if it is not there. */
  tallyOf(key: number | undefined, answers: Answer[]): number;
  rows(page: PageRequest, criteria: AnswerCriteria): Page<AnswerRow>;
  /** The row of a frame's Default Response, or of the one that it lacks; -1 if it is not there. */
  rowOf(frame: number | undefined, criteria: AnswerCriteria, sort: Sort | undefined): number;
  ofFrame(frame: number | undefined): SelectedAnswer | undefined;
}

export function defaultResponsesApi({ workspace }: ApiContext): DefaultResponsesApi {
  /** As with a transaction, it is enough that one copy of the command or of its answer passes. */
  const narrowing = (): ((frame: number) => boolean) | undefined => {
    const { exchanges, folding } = workspace.analysis;
    const passes = narrowingOf(workspace);
    const hasCopy = (message: number): boolean =>
      message !== 0 && folding.framesOf(message).some((copy) => passes?.(copy));
    return (
      passes && ((frame) => hasCopy(folding.messageOf(frame)) || hasCopy(exchanges.answers[folding.messageOf(frame)]))
    );
  };

  const tallies = perVersion(workspace, () => answerTallies(workspace.analysis, narrowing()));
  const talliesWith = (answers: Answer[]): AnswerTally[] =>
    tallies().filter((tally) => answers.length === 0 || answers.some((answer) => tally[answer] > 0));

  const wanted = perVersion(workspace, ({ key, answers }: AnswerCriteria, sort: Sort | undefined) => {
    const { analysis } = workspace;
    const { exchanges, transactions } = analysis;
    const passes = narrowing();
    const found = new NumberList();
    for (let message = 1; message <= exchanges.count; message++) {
      const answer = answerOf(analysis, message);
      if (!answer || (answers.length > 0 && !answers.includes(answer))) continue;
      if (key !== undefined && key !== tallyKeyOf(analysis, message)) continue;
      if (!passes || passes(transactions.frame(message))) found.push(message);
    }
    const keyOf = sort && answerSortKeys(analysis)[sort.column];
    return keyOf ? sortedIds(found.values, keyOf, sort.descending) : found.values;
  });

  return {
    totals(): Record<Answer, number> {
      const sum = (answer: Answer): number => tallies().reduce((total, tally) => total + tally[answer], 0);
      return { success: sum("success"), error: sum("error"), missing: sum("missing") };
    },

    tallies(page, answers): Page<AnswerTally> {
      const all = talliesWith(answers);
      return pageOf(page, all.length, (row) => all[row]);
    },

    tallyOf: (key, answers) => talliesWith(answers).findIndex((tally) => tally.key === key),

    rows(page, criteria): Page<AnswerRow> {
      const messages = wanted(criteria, page.sort);
      return pageOf(page, messages.length, (row) => answerRow(workspace.analysis, messages[row]));
    },

    rowOf: (frame, criteria, sort) =>
      frame ? wanted(criteria, sort).indexOf(answerAround(workspace.analysis, frame)) : -1,

    ofFrame(selected): SelectedAnswer | undefined {
      const { analysis } = workspace;
      const message = selected ? answerAround(analysis, selected) : 0;
      const answer = answerOf(analysis, message);
      if (!answer) return undefined;
      const frame = analysis.transactions.frame(message);
      const [found] = analysis.findings.ofFrame(frame).map((id) => analysis.findings.get(id));
      const finding = found && { severity: found.severity, message: found.message };
      return { frame, answer, key: tallyKeyOf(analysis, message), finding };
    },
  };
}
