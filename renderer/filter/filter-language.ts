// Teaches Monaco the filter language. The engine does the thinking, as it has the fields.
import type { Suggestion } from "../../analysis/filter/completion.ts";
import { type Token, tokenise } from "../../analysis/filter/tokens.ts";
import { engine } from "../engine/engine.ts";
import { languages, Range } from "../monaco/monaco.ts";

export const FILTER_LANGUAGE = "zigscope-filter";

const { CompletionItemKind: Kind } = languages;
const ICONS: Record<Suggestion["kind"], languages.CompletionItemKind> = {
  field: Kind.Field,
  protocol: Kind.Module,
  value: Kind.EnumMember,
  operator: Kind.Operator,
  function: Kind.Function,
};

function scopeOf({ kind, text }: Token): string {
  if (kind === "word") return /^(\d|[\da-f]{2}([:.-][\da-f]{2})*$|true$|false$)/i.test(text) ? "number" : "variable";
  if (kind === "string" || kind === "character") return "string";
  return kind === "stray" ? "invalid" : /^\w/.test(text) ? "keyword" : "delimiter";
}

const NO_STATE: languages.IState = { clone: () => NO_STATE, equals: () => true };

languages.register({ id: FILTER_LANGUAGE });

languages.setLanguageConfiguration(FILTER_LANGUAGE, {
  wordPattern: /[\w.:-]+/g,
  brackets: [
    ["(", ")"],
    ["{", "}"],
    ["[", "]"],
  ],
});

languages.setTokensProvider(FILTER_LANGUAGE, {
  getInitialState: () => NO_STATE,
  tokenize: (line) => ({
    endState: NO_STATE,
    tokens: tokenise(line).map((token, index) => ({ startIndex: index && token.start, scopes: scopeOf(token) })),
  }),
});

languages.registerCompletionItemProvider(FILTER_LANGUAGE, {
  triggerCharacters: [".", " ", '"', "{"],
  async provideCompletionItems(model, { column }): Promise<languages.CompletionList> {
    const text = model.getValue();
    const { start, end, suggestions } = await engine.filters.complete(text, column - 1);
    const typed = text.slice(start, column - 1);
    return {
      incomplete: true,
      suggestions: suggestions.map(({ kind, text: label, description }, index) => ({
        label: { label, description },
        kind: ICONS[kind],
        insertText: kind === "operator" ? `${label} ` : kind === "function" ? `${label}(` : label,
        range: new Range(1, start + 1, 1, end + 1),
        // The engine has chosen and ordered them, by their descriptions too, which Monaco would undo.
        filterText: typed,
        sortText: String(index).padStart(4, "0"),
        command: kind === "operator" ? { id: "editor.action.triggerSuggest", title: "" } : undefined,
      })),
    };
  },
});

languages.registerHoverProvider(FILTER_LANGUAGE, {
  async provideHover(model, position): Promise<languages.Hover | undefined> {
    const word = model.getWordAtPosition(position)?.word;
    const description = word && (await engine.filters.describe(word));
    // A user's dissector chooses the label, so it must not be read as Markdown.
    return description
      ? { contents: [{ value: description.replace(/[^\p{L}\p{N} ]/gu, (sign) => `&#${sign.codePointAt(0)};`) }] }
      : undefined;
  },
});
