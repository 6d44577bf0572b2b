import type { Field } from "../../dissectors/field.ts";
import { fieldLiteral } from "../../dissectors/output/field-text.ts";
import type { FieldCatalogue } from "./fields/catalogue.ts";
import type { Span } from "./filter-error.ts";
import { isNumeric } from "./operand.ts";
import { RELATIONS } from "./syntax.ts";
import { FUNCTIONS } from "./terms.ts";
import { type Token, tokenise } from "./tokens.ts";

export interface Suggestion {
  kind: "field" | "protocol" | "value" | "operator" | "function";
  text: string;
  description: string;
}

/** The best first. One replaces the span. */
export interface Completion extends Span {
  suggestions: Suggestion[];
}

/** Values that only the open capture knows, such as its devices' addresses. */
export type HeardValues = (field: Field) => Pick<Suggestion, "text" | "description">[];

const MOST_SUGGESTIONS = 150;

const COMPARISONS = {
  "==": "equals (any of its values)",
  "!=": "differs (all of its values)",
  in: "is in a set: {1, 2, 5..9}",
};
const FOR_NUMBERS = { ">": "is above", ">=": "is at least", "<": "is below", "<=": "is at most", "&": "has bits set" };
const FOR_TEXT = { contains: "holds this text or these bytes", matches: "fits a regular expression" };
const JOINS = { "&&": "and", "||": "or" };

const listed = (kind: Suggestion["kind"], table: Record<string, string>): Suggestion[] =>
  Object.entries(table).map(([text, description]) => ({ kind, text, description }));

export const describeField = ({ label, unit }: Field): string => (unit ? `${label} (${unit})` : label);

/** What could stand at `offset` in a filter that is being typed. `held` has the fields that the capture holds. */
export function completeFilter(
  text: string,
  offset: number,
  catalogue: FieldCatalogue,
  heard: HeardValues,
  held: ReadonlySet<string> = new Set(),
): Completion {
  const tokens = tokenise(text);
  const current = tokens.find(({ start, end, text: own }) => start < offset && offset <= end && /^["\w]/.test(own));
  const start = current?.start ?? offset;
  // A string that is not closed yet runs over all that follows it.
  const end = current && (current.kind !== "string" || /."$/.test(current.text)) ? current.end : offset;
  const typed = text.slice(start, offset).replace(/^"|"$/g, "").toLowerCase();
  const before = tokens.filter((token) => token.kind !== "end" && token.end <= start);
  return {
    start,
    end,
    suggestions: suggestionsAfter(before, typed, catalogue, heard, held).slice(0, MOST_SUGGESTIONS),
  };
}

function suggestionsAfter(
  before: Token[],
  typed: string,
  catalogue: FieldCatalogue,
  heard: HeardValues,
  held: ReadonlySet<string>,
): Suggestion[] {
  const last = before.at(-1);
  const compared = comparedAt(before);
  if (last !== undefined && (last.kind !== "symbol" || /[)}]/.test(last.symbol))) {
    if (compared !== undefined) return [];
    const isRightSide = comparedAt(before.slice(0, -1)) !== undefined || last.symbol === "}";
    const field = catalogue.find(last.text);
    return ranked(listed("operator", isRightSide ? JOINS : operatorsFor(field)), typed);
  }

  const fields = catalogue.all().filter(({ name }) => typed !== "" || isStartingPoint(name));
  const terms = [...fields.map(fieldSuggestion), ...(typed === "" ? [] : listed("function", FUNCTIONS))];
  if (compared === undefined) return last?.symbol === "in" ? [] : ranked(terms, typed, held);
  const field = catalogue.find(compared.text);
  const values = field && last?.symbol !== "matches" ? valuesOf(field, heard) : [];
  const fitting = values.filter(({ text, description }) => `${text} ${description}`.toLowerCase().includes(typed));
  return typed.includes(".") && !/^\d/.test(typed) ? [...fitting, ...ranked(terms, typed, held)] : fitting;
}

/** When a value is due after these tokens: the token that it will be compared with. */
function comparedAt(before: Token[]): Token | undefined {
  if (RELATIONS.some((relation) => relation === before.at(-1)?.symbol)) return before.at(-2);
  const brace = before.findLastIndex(({ symbol }) => symbol === "{" || symbol === "}");
  if (before[brace]?.symbol !== "{" || before[brace - 1]?.symbol !== "in") return undefined;
  return before[brace - (before[brace - 2]?.symbol === "!" ? 3 : 2)];
}

function operatorsFor(field: Field | undefined): Record<string, string> {
  if (field?.kind === "protocol") return field.index === 0 ? JOINS : { ...JOINS, ...FOR_TEXT };
  const isText = field?.kind === "text" || field?.kind === "bytes";
  return { ...COMPARISONS, ...(isText ? FOR_TEXT : field?.kind !== "ieee" && FOR_NUMBERS), ...JOINS };
}

/** With nothing typed, thousands of names would say less than these few. */
const isStartingPoint = (name: string): boolean =>
  /^(\w+|zbee_nwk\.(addr|src|dst)|(device|transaction|finding|message)\.\w+|zcl\.(cluster|command))$/.test(name);

const fieldSuggestion = (field: Field): Suggestion => ({
  kind: field.kind === "protocol" ? "protocol" : "field",
  text: field.name,
  description: describeField(field),
});

function valuesOf(field: Field, heard: HeardValues): Suggestion[] {
  const named = Object.entries(field.values ?? {}).map(([id, name]) => ({
    text: JSON.stringify(name),
    description: isNumeric(field) ? fieldLiteral(field, Number(id)) : "",
  }));
  const flags = field.kind === "boolean" ? listed("value", { 1: "yes", 0: "no" }).reverse() : [];
  const seen = new Set<string>();
  return [...flags, ...heard(field), ...named]
    .filter(({ text }) => !seen.has(text) && seen.add(text))
    .map((value) => ({ ...value, kind: "value" }));
}

/**
 * Names that begin with what is typed, then those with a part that does, then the rest. Among equals, those that the
 * capture holds come first, and then the shallower.
 */
function ranked(suggestions: Suggestion[], typed: string, held?: ReadonlySet<string>): Suggestion[] {
  if (typed === "") return suggestions;
  const rankOf = ({ text, description }: Suggestion): number => {
    const at = text.toLowerCase().indexOf(typed);
    if (at < 0) return typed.length > 2 && description.toLowerCase().includes(typed) ? 3 : -1;
    return at === 0 ? 0 : /[._]/.test(text[at - 1]) ? 1 : 2;
  };
  return suggestions
    .map((suggestion) => ({ suggestion, rank: rankOf(suggestion) }))
    .filter(({ rank }) => rank >= 0)
    .map((entry) => ({
      ...entry,
      isLacking: Number(!held?.has(entry.suggestion.text)),
      depth: entry.suggestion.text.split(".").length,
    }))
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        a.isLacking - b.isLacking ||
        a.depth - b.depth ||
        a.suggestion.text.length - b.suggestion.text.length,
    )
    .map(({ suggestion }) => suggestion);
}
