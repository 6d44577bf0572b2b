import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { grouped } from "../../dissectors/notation.ts";
import { samplePath } from "../project-files.ts";
import type { StoredFormat } from "../storage/stored-file.ts";
import type { TimeSpan } from "../workspace/state.ts";
import type { ApiContext } from "./context.ts";

export interface RecentFile {
  path: string;
  name: string;
  folder: string;
}

export interface CaptureApi {
  /** What goes wrong becomes a notice. */
  open(paths: string[]): Promise<void>;
  openSample(): Promise<void>;
  /** Keeps pasted text as a file for as long as the engine runs, and gives its path. */
  keepPasted(text: string): string;
  close(): void;
  /** Stops reading a file and keeps what was read, or else gives up the filter. */
  cancel(): Promise<void>;
  recent(): RecentFile[];
  setFilter(text: string): Promise<void>;
  setSpan(span: TimeSpan | undefined): void;
  dismiss(notice: number): void;
}

const MAX_RECENT = 8;
/** A filter that ends within this is shown whole, and not as a list that fills. */
const QUICK_FILTER_MS = 200;

const RECENT: StoredFormat<string[]> = {
  name: "recent.json",
  version: 1,
  initial: [],
  isValid: (data): data is string[] => Array.isArray(data) && data.every((path) => typeof path === "string"),
};

export function captureApi({ host, workspace, opener, files, storage }: ApiContext): CaptureApi {
  const recent = storage.file(RECENT);
  let remembered: number | undefined;
  workspace.onChange(() => {
    const source = workspace.feed?.source;
    if (!source || source.id === remembered || workspace.capture.count === 0) return;
    remembered = source.id;
    const lasting = source.paths.filter((path) => !files.isScratch(path) && path !== samplePath());
    if (lasting.length > 0) recent.update((paths) => [...new Set([...lasting, ...paths])].slice(0, MAX_RECENT));
  });

  const open = (paths: string[]): Promise<void> =>
    opener.open(paths).catch((error: Error) => workspace.notify("error", error.message));

  return {
    open: async (paths) => (paths.length > 0 ? open(paths.map((path) => files.readable(path))) : undefined),
    openSample: () => open([files.allow("read", samplePath())]),
    keepPasted(text): string {
      const path = join(files.scratchFolder(), "Pasted text");
      writeFileSync(path, text);
      return files.allow("read", path);
    },
    close: () => workspace.close(),
    async cancel(): Promise<void> {
      if (workspace.feed?.isReadingFile) {
        await workspace.feed.stop();
        workspace.notify("note", `Reading was cancelled after ${grouped(workspace.capture.count)} frames.`);
      } else if (workspace.state().progress?.task === "filtering") workspace.setFilter("");
      workspace.tellNow();
    },
    recent(): RecentFile[] {
      // A browser gets only what this server was given.
      if (host === "desktop") for (const path of recent.read()) files.allow("read", path);
      return recent
        .read()
        .filter((path) => files.mayRead(path) && existsSync(path))
        .map((path) => ({ path, name: basename(path), folder: dirname(path) }));
    },
    async setFilter(text): Promise<void> {
      workspace.setFilter(text);
      await Promise.race([workspace.idle(), setTimeout(QUICK_FILTER_MS)]);
      workspace.tellNow();
    },
    setSpan(span): void {
      if (span && !(span.from <= span.to)) throw new Error("A time span cannot end before it begins.");
      workspace.setSpan(span);
      workspace.tellNow();
    },
    dismiss: (notice) => workspace.dismiss(notice),
  };
}
