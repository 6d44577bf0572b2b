import type { Span } from "./filter-error.ts";

/**
 * A `word` is a field's name or a bare value, which only the catalogue and the other side of a comparison tell apart.
 * A `slice` is all that stands in square brackets. A `stray` is a character that the language does not have.
 */
export type TokenKind = "word" | "string" | "character" | "slice" | "symbol" | "stray" | "end";

export interface Token extends Span {
  kind: TokenKind;
  text: string;
  /** For an operator or a bracket, in either spelling: its one name. Empty for any other token. */
  symbol: string;
}

const SPELLINGS = new Map(
  Object.entries({
    and: "&&",
    or: "||",
    xor: "^^",
    not: "!",
    eq: "==",
    any_eq: "==",
    ne: "!=",
    all_ne: "!=",
    all_eq: "===",
    any_ne: "!==",
    "~=": "!==",
    gt: ">",
    lt: "<",
    ge: ">=",
    le: "<=",
    "~": "matches",
    bitwise_and: "&",
    contains: "contains",
    matches: "matches",
    in: "in",
    any: "any",
    all: "all",
  }),
);

const PATTERNS: [TokenKind, RegExp][] = [
  ["string", /[rR]?"(?:[^"\\]|\\.)*"?/sy],
  ["character", /'(?:[^'\\]|\\.)*'?/sy],
  ["slice", /\[[^\]]*\]?/y],
  ["word", /(?:\w|[.:]\w)(?:[\w:]|-(?=\w)|\.(?!\.))*/y],
  ["symbol", /===|!==|[=!<>~]=|&&|\|\||\^\^|\.\.|[<>!~&+\-*/%(){},]/y],
  ["stray", /./suy],
];

/** Never fails, so that it also serves to colour and complete a filter that is half typed. The last token is `end`. */
export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  while (start < text.length) {
    if (/\s/.test(text[start])) start++;
    else {
      const token = tokenAt(text, start);
      tokens.push(token);
      start = token.end;
    }
  }
  return [...tokens, { kind: "end", text: "", symbol: "", start, end: start }];
}

function tokenAt(source: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text === undefined) continue;
    const symbol = SPELLINGS.get(text) ?? (kind === "symbol" ? text : "");
    return { kind: symbol === "" ? kind : "symbol", text, symbol, start, end: start + text.length };
  }
  throw new RangeError(`There is no character at ${start}`);
}
