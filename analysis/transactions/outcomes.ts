// What can come of a transaction. The window loads this too, so it imports nothing.

export const OUTCOMES = ["success", "partial", "failure", "unanswered", "no-reply-expected", "open"] as const;
export type Outcome = (typeof OUTCOMES)[number];
