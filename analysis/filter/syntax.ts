// The tree that a filter's text is parsed to.
import type { Span } from "./filter-error.ts";

export const RELATIONS = ["==", "!=", "===", "!==", "<", "<=", ">", ">=", "contains", "matches"] as const;
export type Relation = (typeof RELATIONS)[number];
export type Arithmetic = "&" | "+" | "-" | "*" | "/" | "%";

/** Whether one value of a repeated field must pass, or every one. */
export type Quantifier = "any" | "all";

/** `first` counts from the end when negative. With neither `length` nor `last`, the range runs to the end. */
export interface ByteRange {
  first: number;
  length?: number;
  last?: number;
}

export type Literal = Span &
  (
    | { type: "word"; text: string }
    /** `bytes` is hex, and differs from the text's UTF-8 where an escape gives a byte of its own. */
    | { type: "string"; text: string; bytes: string }
    | { type: "character"; text: string; code: number }
  );

export type Term =
  | Literal
  | (Span &
      (
        | { type: "slice"; of: Term; ranges: ByteRange[] }
        | { type: "call"; name: string; parameters: Term[] }
        | { type: "negative"; of: Term }
        | { type: "arithmetic"; operator: Arithmetic; left: Term; right: Term }
      ));

export interface Member {
  low: Term;
  high?: Term;
}

export type Condition =
  | { type: "&&" | "||" | "^^"; parts: Condition[] }
  | { type: "!"; of: Condition }
  | { type: "present"; term: Term }
  | { type: "relation"; relation: Relation; quantifier?: Quantifier; left: Term; right: Term }
  | { type: "in"; quantifier?: Quantifier; left: Term; members: Member[] };

export const isLiteral = (term: Term): term is Literal =>
  term.type === "word" || term.type === "string" || term.type === "character";
