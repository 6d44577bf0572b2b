import type { FindingKind, Rule } from "./rule.ts";
import { TOPICS } from "./rule.ts";

const files = import.meta.glob<Rule>("./rules/*.ts", { eager: true, import: "default" });

/** By topic, then by file name. */
export const RULES: Rule[] = TOPICS.flatMap((topic) => Object.values(files).filter((rule) => rule.topic === topic));

export const FINDING_KINDS: FindingKind[] = RULES.flatMap(({ kinds }) => kinds);
