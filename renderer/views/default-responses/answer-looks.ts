import type { Outcome } from "../../../analysis/transactions/outcomes.ts";
import type { Answer } from "../../../main/api/default-responses/answers.ts";

/** They borrow the marks and colours of the outcomes that they lead to. */
export const ANSWER_LOOKS: Record<Answer, { label: string; look: Outcome }> = {
  error: { label: "Error", look: "failure" },
  missing: { label: "Not heard", look: "unanswered" },
  success: { label: "Success", look: "success" },
};

export const ANSWERS = Object.keys(ANSWER_LOOKS) as Answer[];
