import { grouped } from "../../dissectors/notation.ts";
import { FilterError } from "./filter-error.ts";
import { byteRanges, type Fail, unquote } from "./quoted.ts";
import { type Arithmetic, type Condition, type Member, type Quantifier, RELATIONS, type Term } from "./syntax.ts";
import { type Token, tokenise } from "./tokens.ts";

const MAX_FILTER_LENGTH = 65_536;
const MAX_FILTER_NESTING = 64;

/** The loosest first. */
const LOGIC = ["||", "^^", "&&"] as const;
const ARITHMETIC: Arithmetic[][] = [["&"], ["+", "-"], ["*", "/", "%"]];

const ADVICE: Record<string, string | undefined> = {
  "=": "compare with ==",
  "|": 'write || for "or"',
  "“": 'use straight quotes (")',
  "#": "the layer operator has no use in Zigbee, where no protocol repeats",
  $: "macros and references to the selected frame are not supported",
  "°": "leave out the unit",
  AND: "operators are in lower case",
  OR: "operators are in lower case",
};

export const failIn =
  (text: string): Fail =>
  (span, reason, nearest) => {
    throw new FilterError(text, span, reason, nearest);
  };

/** Undefined for a filter that is blank. */
export function parseFilter(text: string): Condition | undefined {
  if (text.length > MAX_FILTER_LENGTH) {
    const limit = grouped(MAX_FILTER_LENGTH);
    failIn(text)({ start: MAX_FILTER_LENGTH, end: text.length }, `a filter can have at most ${limit} characters`);
  }
  return text.trim() === "" ? undefined : new Parser(text).filter();
}

class Parser {
  readonly #tokens: Token[];
  readonly #fail: Fail;
  #at = 0;
  #nesting = 0;

  constructor(text: string) {
    this.#tokens = tokenise(text);
    this.#fail = failIn(text);
  }

  filter(): Condition {
    const condition = this.#logic();
    if (this.#next.kind !== "end") this.#unexpected("an operator");
    return condition;
  }

  get #next(): Token {
    return this.#tokens[this.#at];
  }

  #take<Name extends string>(...symbols: readonly Name[]): Name | undefined {
    const symbol = symbols.find((candidate) => candidate === this.#next.symbol);
    if (symbol !== undefined) this.#at++;
    return symbol;
  }

  #unexpected(expected: string): never {
    const token = this.#next;
    if (token.kind === "end") return this.#fail(token, `the filter ends where ${expected} should follow`);
    const advice = Object.hasOwn(ADVICE, token.text) ? `: ${ADVICE[token.text]}` : "";
    return this.#fail(token, `expected ${expected}, not ${token.text}${advice}`);
  }

  /** Returns where the bracket ends. */
  #close(opening: Token, closing: string, expected = `an operator or ${closing}`): number {
    if (this.#next.kind === "end") this.#fail(opening, `this ${opening.text} is never closed`);
    const { end } = this.#next;
    return this.#take(closing) ? end : this.#unexpected(expected);
  }

  #descend(): void {
    if (++this.#nesting > MAX_FILTER_NESTING)
      this.#fail(this.#tokens[this.#at - 1], `a filter can nest at most ${MAX_FILTER_NESTING} levels deep`);
  }

  #nested<Result>(parse: () => Result): Result {
    this.#descend();
    const result = parse();
    this.#nesting--;
    return result;
  }

  #logic(level = 0): Condition {
    if (level === LOGIC.length) return this.#unary();
    const parts = [this.#logic(level + 1)];
    while (this.#take(LOGIC[level])) parts.push(this.#logic(level + 1));
    return parts.length === 1 ? parts[0] : { type: LOGIC[level], parts };
  }

  #unary(): Condition {
    if (this.#take("!")) return { type: "!", of: this.#nested(() => this.#unary()) };
    const opening = this.#next;
    if (opening.symbol !== "(" || this.#bracketsHoldTerm()) return this.#test();
    this.#at++;
    const condition = this.#nested(() => this.#logic());
    this.#close(opening, ")");
    return condition;
  }

  /** Tells `(a & 3) == 1` from `(a == 1) && b` by what follows the closing bracket. */
  #bracketsHoldTerm(): boolean {
    let depth = 0;
    for (let at = this.#at; at < this.#tokens.length; at++) {
      const { symbol } = this.#tokens[at];
      if (symbol === "(") depth++;
      else if (symbol === ")" && --depth === 0)
        return [...RELATIONS, ...ARITHMETIC.flat(), "in"].includes(this.#tokens[at + 1].symbol);
    }
    return false;
  }

  #test(): Condition {
    const quantifier = this.#take("any", "all");
    const left = this.#term();
    const relation = this.#take(...RELATIONS);
    if (relation) return { type: "relation", relation, quantifier, left, right: this.#term() };
    if (this.#take("in")) return this.#membership(left, quantifier);
    if (this.#next.symbol === "!" && this.#tokens[this.#at + 1].symbol === "in") {
      this.#at += 2;
      return { type: "!", of: this.#membership(left, quantifier) };
    }
    return quantifier ? this.#unexpected("a comparison") : { type: "present", term: left };
  }

  #membership(left: Term, quantifier: Quantifier | undefined): Condition {
    const opening = this.#next;
    if (!this.#take("{")) this.#unexpected("a set such as {1, 2, 5..9}");
    const members: Member[] = [];
    // Before version 4, Wireshark parted the members with spaces, and such filters are still about.
    do {
      const low = this.#term();
      members.push(this.#take("..") ? { low, high: this.#term() } : { low });
    } while (this.#take(",") || ["word", "string"].includes(this.#next.kind));
    this.#close(opening, "}", "a comma or }");
    return { type: "in", quantifier, left, members };
  }

  #term(level = 0): Term {
    if (level === ARITHMETIC.length) return this.#signed();
    const nesting = this.#nesting;
    let left = this.#term(level + 1);
    for (let operator = this.#take(...ARITHMETIC[level]); operator; operator = this.#take(...ARITHMETIC[level])) {
      this.#descend();
      const right = this.#term(level + 1);
      left = { type: "arithmetic", operator, left, right, start: left.start, end: right.end };
    }
    this.#nesting = nesting;
    return left;
  }

  #signed(): Term {
    const { start } = this.#next;
    const sign = this.#take("-", "+");
    if (sign === undefined) return this.#sliced();
    const of = this.#nested(() => this.#signed());
    if (sign === "+") return of;
    const isNumber = of.type === "word" && /^\.?\d/.test(of.text);
    return isNumber ? { ...of, text: `-${of.text}`, start } : { type: "negative", of, start, end: of.end };
  }

  #sliced(): Term {
    const of = this.#primary();
    const token = this.#next;
    if (token.kind !== "slice") return of;
    this.#at++;
    return { type: "slice", of, ranges: byteRanges(token, this.#fail), start: of.start, end: token.end };
  }

  #primary(): Term {
    const token = this.#next;
    const { kind, text, start, end } = token;
    const bracket = this.#take("(", "{");
    if (bracket) {
      const term = this.#nested(() => this.#term());
      this.#close(token, bracket === "(" ? ")" : "}");
      return term;
    }
    if (kind !== "word" && kind !== "string" && kind !== "character") this.#unexpected("a field or a value");
    this.#at++;
    if (kind !== "word") return unquote(token, this.#fail);

    const opening = this.#next;
    if (!this.#take("(")) return { type: "word", text, start, end };
    const parameters: Term[] = [];
    do parameters.push(this.#nested(() => this.#term()));
    while (this.#take(","));
    return { type: "call", name: text, parameters, start, end: this.#close(opening, ")", "a comma or )") };
  }
}
