// Completion, hints and type errors from TypeScript's own service. Monaco's ready-made binding would bring in every
// feature of the editor, and offer the globals of a language of which a dissector may use only the literals.
import "monaco-editor/languages/definitions/typescript/register.js";
import type { Diagnostic, TypeScriptWorker } from "monaco-editor/languages/features/typescript/register.js";
import ServiceWorker from "monaco-editor/languages/features/typescript/ts.worker.js?worker";
import FORM from "../../../dissectors/define.ts?raw";
import { editor, languages, MarkerSeverity, Range } from "../../monaco/monaco.ts";

/** A dissector is edited as if it lay here, where it could be moved. */
export const DISSECTOR_FOLDER = "file:///dissectors/vendors/";

interface TextSpan {
  start: number;
  length: number;
}

interface Entry {
  name: string;
  kind: string;
  kindModifiers?: string;
  sortText: string;
  replacementSpan?: TextSpan;
}

interface Explanation {
  displayParts?: { text: string }[];
  documentation?: { text: string }[];
}

const ES2020 = 7;
const BUNDLER_RESOLUTION = 100;
const ES_MODULES = 99;
/** TypeScript sorts globals and keywords from this on. */
const FIRST_GLOBAL_RANK = "15";

function startService(): editor.MonacoWebWorker<TypeScriptWorker> {
  const worker = new ServiceWorker();
  // Its first message only wakes it.
  worker.postMessage("start");
  worker.postMessage({
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: ES2020,
      module: ES_MODULES,
      moduleResolution: BUNDLER_RESOLUTION,
      allowImportingTsExtensions: true,
      lib: ["lib.es5.d.ts"],
    },
    extraLibs: {
      "file:///dissectors/define.ts": { content: FORM, version: 1 },
      [`${DISSECTOR_FOLDER}define.ts`]: { content: 'export * from "../define.ts";', version: 1 },
    },
  });
  return editor.createWebWorker({ worker, keepIdleModels: true });
}

const service = startService();
const serviceFor = (model: editor.ITextModel): Promise<TypeScriptWorker> => service.withSyncedResources([model.uri]);

const rangeOf = (model: editor.ITextModel, { start, length }: TextSpan): Range =>
  Range.fromPositions(model.getPositionAt(start), model.getPositionAt(start + length));

const joined = (parts: { text: string }[] = []): string => parts.map(({ text }) => text).join("");

export async function typeErrors(model: editor.ITextModel): Promise<editor.IMarkerData[]> {
  const diagnostics = await (await serviceFor(model)).getSemanticDiagnostics(String(model.uri));
  if (model.isDisposed()) return [];
  return diagnostics.map(({ start = 0, length = 1, messageText }: Diagnostic) => ({
    ...rangeOf(model, { start, length }),
    severity: MarkerSeverity.Error,
    message: typeof messageText === "string" ? messageText : messageText.messageText,
  }));
}

const { CompletionItemKind: Kind } = languages;
const ICONS: Record<string, languages.CompletionItemKind | undefined> = {
  property: Kind.Field,
  string: Kind.EnumMember,
};

type Item = languages.CompletionItem & { model: editor.ITextModel; offset: number };

languages.registerCompletionItemProvider("typescript", {
  triggerCharacters: ['"'],
  async provideCompletionItems(model, position): Promise<languages.CompletionList> {
    const offset = model.getOffsetAt(position);
    const { startColumn, endColumn } = model.getWordUntilPosition(position);
    const word = new Range(position.lineNumber, startColumn, position.lineNumber, endColumn);
    const found = await (await serviceFor(model)).getCompletionsAtPosition(String(model.uri), offset);
    const entries: Entry[] = model.isDisposed() ? [] : (found?.entries ?? []);
    const suggestions = entries
      .filter(({ name, sortText }) => sortText < FIRST_GLOBAL_RANK || name === "true" || name === "const")
      .map(({ name, kind, sortText, replacementSpan }): Item => {
        const range = replacementSpan ? rangeOf(model, replacementSpan) : word;
        return { label: name, insertText: name, kind: ICONS[kind] ?? Kind.Constant, sortText, range, model, offset };
      });
    return { suggestions };
  },
  async resolveCompletionItem(item): Promise<languages.CompletionItem> {
    const { model, offset, insertText } = item as Item;
    const details: Explanation | undefined = await (await serviceFor(model)).getCompletionEntryDetails(
      String(model.uri),
      offset,
      insertText,
    );
    return { ...item, detail: joined(details?.documentation) };
  },
});

languages.registerHoverProvider("typescript", {
  async provideHover(model, position): Promise<languages.Hover | undefined> {
    const offset = model.getOffsetAt(position);
    const info: Explanation | undefined = await (await serviceFor(model)).getQuickInfoAtPosition(
      String(model.uri),
      offset,
    );
    const texts = [joined(info?.displayParts), joined(info?.documentation)].filter((text) => text !== "");
    // Comments come from the file, so they are shown as code and never as Markdown with links.
    return info && { contents: [{ value: `~~~typescript\n${texts.join("\n// ").replaceAll("~", "-")}\n~~~` }] };
  },
});
