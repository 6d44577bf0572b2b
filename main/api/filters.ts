import { filterForSearch } from "../../analysis/filter/bare-search.ts";
import { type Completion, completeFilter, describeField } from "../../analysis/filter/completion.ts";
import { compileFilter } from "../../analysis/filter/filter.ts";
import { FilterError } from "../../analysis/filter/filter-error.ts";
import { heardValues, heardZclFields } from "../../analysis/filter/heard-values.ts";
import type { StoredFormat } from "../storage/stored-file.ts";
import type { ApiContext } from "./context.ts";

export type FilterFault = Pick<FilterError, "column" | "length" | "reason" | "nearest">;

export interface SavedFilter {
  name: string;
  text: string;
}

export interface KeptFilters {
  /** The latest first. */
  history: string[];
  saved: SavedFilter[];
}

export interface FiltersApi {
  /** Undefined for a filter that compiles. */
  check(text: string): FilterFault | undefined;
  /** For an address, a device's name or a command's in place of a filter: the filter that finds it. */
  forSearch(text: string): string | undefined;
  complete(text: string, offset: number): Completion;
  describe(field: string): string | undefined;
  kept(): KeptFilters;
  /** Takes the place of one with the same name. */
  save(filter: SavedFilter): void;
  remove(name: string): void;
  clearHistory(): void;
}

const HISTORY_LENGTH = 30;

const KEPT: StoredFormat<KeptFilters> = {
  name: "filters.json",
  version: 1,
  initial: { history: [], saved: [] },
  isValid(data): data is KeptFilters {
    const { history, saved } = (data ?? {}) as Partial<KeptFilters>;
    return (
      Array.isArray(history) &&
      Array.isArray(saved) &&
      [...history, ...saved.flatMap((filter) => [filter?.name, filter?.text])].every((text) => typeof text === "string")
    );
  },
};

export function filtersApi({ workspace, storage }: ApiContext): FiltersApi {
  const file = storage.file(KEPT);
  const change = (changed: (kept: KeptFilters) => Partial<KeptFilters>): void =>
    void file.update((kept) => ({ ...kept, ...changed(kept) }));

  // Whether it was typed or came from a row's menu.
  let remembered = "";
  workspace.onChange(() => {
    const { filter } = workspace;
    if (filter !== remembered && filter !== "")
      change(({ history }) => ({ history: [...new Set([filter, ...history])].slice(0, HISTORY_LENGTH) }));
    remembered = filter;
  });

  return {
    check(text): FilterFault | undefined {
      try {
        compileFilter(text, workspace.fields);
        return undefined;
      } catch (error) {
        if (!(error instanceof FilterError)) throw error;
        return { column: error.column, length: error.length, reason: error.reason, nearest: error.nearest };
      }
    },
    forSearch: (text) => filterForSearch(text, workspace.capture),
    complete: (text, offset) =>
      completeFilter(
        text,
        offset,
        workspace.fields,
        (field) => heardValues(field, workspace.capture),
        heardZclFields(workspace.capture),
      ),
    describe(name): string | undefined {
      const field = workspace.fields.find(name);
      return field && describeField(field);
    },
    kept: () => file.read(),
    save: ({ name, text }) =>
      change(({ saved }) => ({
        saved: [...saved.filter((other) => other.name !== name), { name: String(name), text: String(text) }],
      })),
    remove: (name) => change(({ saved }) => ({ saved: saved.filter((other) => other.name !== name) })),
    clearHistory: () => change(() => ({ history: [] })),
  };
}
