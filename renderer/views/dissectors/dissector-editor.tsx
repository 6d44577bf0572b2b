import { type ReactNode, useEffect, useRef } from "react";
import type { Remark } from "../../../main/api/dissectors/dissectors.ts";
import { COMMON_OPTIONS, editor, KeyCode, KeyMod, MarkerSeverity, Uri } from "../../monaco/monaco.ts";
import { DISSECTOR_FOLDER, typeErrors } from "./typescript-language.ts";

interface DissectorEditorProps {
  name: string;
  source: string;
  error: Remark | undefined;
  clashes: Remark[] | undefined;
  /** The cursor goes there whenever this is a new object. */
  goTo: Remark | undefined;
  onChange(source: string): void;
  onSave(): void;
}

const TYPE_CHECK_DELAY_MS = 300;

/** Leaving the tab ends its editor. The text with its undo history, and the place in it, wait here. */
const viewStates = new Map<string, editor.ICodeEditorViewState | null>();

const modelOf = (name: string, source: string): editor.ITextModel => {
  const uri = Uri.parse(`${DISSECTOR_FOLDER}user-${name.replace(/\W/g, (sign) => `-${sign.charCodeAt(0)}-`)}.ts`);
  return editor.getModel(uri) ?? editor.createModel(source, "typescript", uri);
};

const markerOf = ({ place, message }: Remark, severity: MarkerSeverity): editor.IMarkerData => ({
  severity,
  message,
  startLineNumber: place.line,
  startColumn: place.column,
  endLineNumber: place.endLine,
  endColumn: place.endColumn,
});

export default function DissectorEditor(props: DissectorEditorProps): ReactNode {
  const { name, source, error, clashes, goTo } = props;
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<editor.IStandaloneCodeEditor>(undefined);
  const latest = useRef(props);
  latest.current = props;
  /** What has been typed and not yet come back as `source`. */
  const sent = useRef<string[]>([]);

  useEffect(() => {
    const model = modelOf(name, latest.current.source);
    const created = editor.create(host.current as HTMLElement, {
      ...COMMON_OPTIONS,
      model,
      ariaLabel: "Dissector",
      padding: { top: 8, bottom: 8 },
      lineNumbersMinChars: 3,
      wordWrap: "on",
      wrappingIndent: "indent",
      overviewRulerBorder: false,
      quickSuggestions: { other: true, strings: true },
    });
    model.updateOptions({
      tabSize: 2,
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    instance.current = created;
    created.restoreViewState(viewStates.get(name) ?? null);
    const save = created.addAction({
      id: "save",
      label: "Save and apply",
      keybindings: [KeyMod.CtrlCmd | KeyCode.KeyS],
      run: () => latest.current.onSave(),
    });
    created.onDidChangeModelContent(() => {
      if (model.getValue() === latest.current.source && sent.current.length === 0) return;
      sent.current.push(model.getValue());
      latest.current.onChange(model.getValue());
    });
    return () => {
      viewStates.set(name, created.saveViewState());
      save.dispose();
      created.dispose();
    };
  }, [name]);

  useEffect(() => {
    const model = modelOf(name, source);
    const echo = sent.current.lastIndexOf(source);
    sent.current = echo < 0 ? [] : sent.current.slice(echo + 1);
    if (echo < 0 && model.getValue() !== source)
      model.pushEditOperations(null, [{ range: model.getFullModelRange(), text: source }], () => null);
    const timer = setTimeout(async () => {
      const version = model.getVersionId();
      const markers = await typeErrors(model);
      if (version === model.getVersionId()) editor.setModelMarkers(model, "types", markers);
    }, TYPE_CHECK_DELAY_MS);
    return () => clearTimeout(timer);
  }, [name, source]);

  useEffect(() => {
    editor.setModelMarkers(modelOf(name, ""), "zigscope", [
      ...(error ? [markerOf(error, MarkerSeverity.Error)] : []),
      ...(clashes ?? []).map((clash) => markerOf(clash, MarkerSeverity.Info)),
    ]);
  }, [name, error, clashes]);

  useEffect(() => {
    if (!goTo) return;
    instance.current?.setPosition({ lineNumber: goTo.place.line, column: goTo.place.column });
    instance.current?.revealLineInCenterIfOutsideViewport(goTo.place.line);
    instance.current?.focus();
  }, [goTo]);

  return <div ref={host} className="dissector-editor" />;
}
