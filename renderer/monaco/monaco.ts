// Monaco with only the parts that we use. Reach it through `import()` alone, so that the first screen does not wait.
// Every part is named here, as one that is loaded after the first editor is made finds its services missing.

import EditorWorker from "monaco-editor/editor/editor.worker.js?worker";
import { editor } from "monaco-editor/editor.js";
import "monaco-editor/editor/browser/coreCommands.js";
import "monaco-editor/editor/contrib/suggest/browser/suggestController.js";
import "monaco-editor/features/bracketMatching/register.js";
import "monaco-editor/features/codeEditor/register.js";
import "monaco-editor/features/codicon/register.js";
import "monaco-editor/features/comment/register.js";
import "monaco-editor/features/find/register.js";
import "monaco-editor/features/hover/register.js";
import "monaco-editor/features/linesOperations/register.js";
import "monaco-editor/features/multicursor/register.js";
import "monaco-editor/features/snippet/register.js";
import "monaco-editor/features/toggleTabFocusMode/register.js";
import "monaco-editor/features/wordOperations/register.js";
import { useTheme } from "../state/settings.ts";
import "./monaco.css";

export * from "monaco-editor/editor.js";

Object.assign(globalThis, { MonacoEnvironment: { getWorker: () => new EditorWorker() } });

const token = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Monaco takes only six or eight digits, and the bundler shortens `#ffffff`. */
const colour = (name: string): string => token(name).replace(/^#(.)(.)(.)(.?)$/, "#$1$1$2$2$3$3$4$4");

const SYNTAX_COLOURS = {
  "": "text",
  identifier: "text",
  variable: "accent",
  type: "accent",
  keyword: "note",
  delimiter: "text-muted",
  comment: "text-muted",
  string: "success",
  number: "warning",
  "number.hex": "warning",
  invalid: "error",
};

const WIDGET_COLOURS = {
  "editor.background": "background",
  "editor.foreground": "text",
  "editor.selectionBackground": "selected",
  "editor.inactiveSelectionBackground": "selected-idle",
  "editor.lineHighlightBackground": "hover",
  "editorLineNumber.foreground": "text-muted",
  "editorLineNumber.activeForeground": "text",
  "editorError.foreground": "error",
  "editorWarning.foreground": "chart-warning",
  "editorWidget.background": "raised",
  "editorWidget.border": "border-strong",
  "editorSuggestWidget.selectedBackground": "selected",
  "editorSuggestWidget.selectedForeground": "text",
  "editorSuggestWidget.selectedIconForeground": "text",
  "editorSuggestWidget.highlightForeground": "accent",
  "editorSuggestWidget.focusHighlightForeground": "accent",
  "list.hoverBackground": "hover",
};

function followTheme(): void {
  editor.defineTheme("zigscope", {
    base: useTheme.getState() === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules: Object.entries(SYNTAX_COLOURS).map(([name, own]) => ({ token: name, foreground: colour(own).slice(1) })),
    colors: Object.fromEntries(Object.entries(WIDGET_COLOURS).map(([name, own]) => [name, colour(own)])),
  });
  editor.setTheme("zigscope");
}

followTheme();
useTheme.subscribe(followTheme);

export const COMMON_OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  theme: "zigscope",
  fontFamily: token("font-mono"),
  fontSize: 12,
  automaticLayout: true,
  fixedOverflowWidgets: true,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  wordBasedSuggestions: "off",
  // A text area behaves alike in every Chromium, and the system's Edit menu works on it.
  editContext: false,
};
