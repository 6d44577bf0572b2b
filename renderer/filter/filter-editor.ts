import type { FilterFault } from "../../main/api/filters.ts";
import { COMMON_OPTIONS, editor, KeyCode, KeyMod, MarkerSeverity, Selection } from "../monaco/monaco.ts";
import { FILTER_LANGUAGE } from "./filter-language.ts";

export interface FilterEvents {
  change(text: string): void;
  submit(): void;
  cancel(): void;
  /** Steps through the history: 1 is further back. */
  recall(step: 1 | -1): void;
}

export interface FilterEditor {
  setText(text: string): void;
  underline(fault: FilterFault | undefined): void;
  /** Offsets count from 0. */
  focus(from: number, to: number): void;
  dispose(): void;
}

const ONE_LINE: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Filter",
  lineHeight: 20,
  padding: { top: 2 },
  lineNumbers: "off",
  lineDecorationsWidth: 0,
  folding: false,
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  renderLineHighlight: "none",
  scrollBeyondLastColumn: 2,
  scrollbar: { vertical: "hidden", horizontal: "hidden", useShadows: false, verticalScrollbarSize: 0 },
  tabFocusMode: true,
  autoClosingBrackets: "never",
  autoClosingQuotes: "never",
  bracketPairColorization: { enabled: false },
  hover: { above: false },
  quickSuggestions: { other: true, strings: true },
  // Nothing is chosen until an arrow is pressed, so that Enter applies what was typed.
  suggest: { selectionMode: "never", insertMode: "replace" },
};

const IN_BOX = "inFilterBox";
const NO_LIST = `${IN_BOX} && !suggestWidgetVisible`;
const NONE_CHOSEN = `${IN_BOX} && !(suggestWidgetVisible && suggestWidgetHasFocusedSuggestion)`;

// These are the window's shortcuts.
editor.addKeybindingRules(
  [KeyCode.KeyF, KeyCode.KeyG, KeyCode.KeyH, KeyCode.KeyK, KeyCode.KeyM, KeyCode.KeyE, KeyCode.Slash].map((key) => ({
    keybinding: KeyMod.CtrlCmd | key,
    command: null,
    when: IN_BOX,
  })),
);

/** Monaco on one line. */
export function createFilterEditor(host: HTMLElement, text: string, events: FilterEvents): FilterEditor {
  const model = editor.createModel(text, FILTER_LANGUAGE);
  const box = editor.create(host, { ...COMMON_OPTIONS, ...ONE_LINE, model });
  const run = (command: string): void => box.trigger("filter", command, undefined);
  let isOwnEdit = false;
  const setText = (replacement: string): void => {
    if (replacement === model.getValue()) return;
    isOwnEdit = true;
    box.pushUndoStop();
    box.executeEdits("filter", [{ range: model.getFullModelRange(), text: replacement }]);
    box.setPosition({ lineNumber: 1, column: replacement.length + 1 });
    isOwnEdit = false;
    run("hideSuggestWidget");
  };

  box.createContextKey(IN_BOX, true);
  const submit = (): void => {
    run("hideSuggestWidget");
    events.submit();
  };
  const takeFirst = (): void => {
    run("selectFirstSuggestion");
    run("acceptSelectedSuggestion");
  };
  box.addCommand(KeyCode.Enter, submit, NONE_CHOSEN);
  box.addCommand(KeyCode.Tab, takeFirst, `${NONE_CHOSEN} && suggestWidgetVisible`);
  box.addCommand(KeyCode.Escape, events.cancel, NO_LIST);
  box.addCommand(KeyCode.UpArrow, () => events.recall(1), NO_LIST);
  box.addCommand(KeyCode.DownArrow, () => events.recall(-1), NO_LIST);
  box.onDidChangeModelContent(() => {
    if (isOwnEdit) return;
    const line = model.getValue().replace(/\r?\n/g, " ");
    if (model.getLineCount() > 1) queueMicrotask(() => setText(model.getValue().replace(/\r?\n/g, " ")));
    events.change(line);
  });

  return {
    setText,
    underline(fault): void {
      const markers = [fault ?? []].flat().map(({ column, length, reason, nearest }) => ({
        severity: MarkerSeverity.Error,
        message: nearest ? `${reason}. Did you mean ${nearest}?` : reason,
        startLineNumber: 1,
        endLineNumber: 1,
        startColumn: column,
        endColumn: column + length,
      }));
      editor.setModelMarkers(model, FILTER_LANGUAGE, markers);
    },
    focus(from, to): void {
      box.focus();
      box.setSelection(new Selection(1, from + 1, 1, to + 1));
      box.revealPosition({ lineNumber: 1, column: to + 1 });
    },
    dispose(): void {
      box.dispose();
      model.dispose();
    },
  };
}
