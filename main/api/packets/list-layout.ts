import { type ColouringRule, DEFAULT_RULES, LIST_LAYOUT, type ListLayout } from "../../storage/packet-list.ts";
import type { Storage, StoredFile } from "../../storage/stored-file.ts";
import type { FrameTest } from "../../workspace/narrowing.ts";
import type { Workspace } from "../../workspace/workspace.ts";

/** The packet list's stored layout, and its colouring rules made ready to run. */
export class KeptLayout {
  current: ListLayout;
  readonly #workspace: Workspace;
  readonly #file: StoredFile<ListLayout>;
  #compiled: { fields: unknown; tests: { rule: ColouringRule; test: FrameTest | undefined }[] } | undefined;

  constructor(workspace: Workspace, storage: Storage) {
    this.#workspace = workspace;
    this.#file = storage.file(LIST_LAYOUT);
    this.current = this.#file.read();
  }

  change(change: Partial<ListLayout>): void {
    const changed = { ...this.current, ...change };
    if (!LIST_LAYOUT.isValid(changed)) throw new Error("That is not a layout that the packet list can have.");
    this.current = changed;
    this.#compiled = undefined;
    this.#file.update((stored) => ({ ...stored, ...change }));
  }

  /** The first rule that matches. It may fill the capture's one `Packet` again. */
  ruleFor(frame: number): ColouringRule | undefined {
    const { fields } = this.#workspace;
    const { isColoured, rules } = this.current;
    if (!isColoured) return undefined;
    if (this.#compiled?.fields !== fields) {
      const tests = (rules ?? DEFAULT_RULES).filter(({ on }) => on).map((rule) => ({ rule, test: this.#test(rule) }));
      this.#compiled = { fields, tests };
    }
    return this.#compiled.tests.find(({ test }) => test?.matches(frame))?.rule;
  }

  /** A rule may name a field of a dissector that is switched off. The editor shows it as wrong. */
  #test({ filter }: ColouringRule): FrameTest | undefined {
    try {
      return this.#workspace.compile(filter);
    } catch {
      return undefined;
    }
  }
}
