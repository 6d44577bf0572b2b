import { unwatchFile, watchFile } from "node:fs";
import { basename } from "node:path";
import type { Clash } from "../../analysis/user-dissectors/clashes.ts";
import { clashText, findClashes } from "../../analysis/user-dissectors/clashes.ts";
import type { UserCluster } from "../../analysis/user-dissectors/read-dissector.ts";
import { writeAtomically } from "../../captures/write/atomic-file.ts";
import { definitionsWith } from "../catalogue/installed.ts";
import { readDissectorText, STORED_DISSECTORS, type StoredDissector } from "../storage/dissector-files.ts";
import type { Storage, StoredFile } from "../storage/stored-file.ts";
import type { Workspace } from "./workspace.ts";

export interface UserDissector extends StoredDissector {
  /** Set for a file of `--dissector`, which is saved to where it is and not remembered. */
  path?: string;
}

const WATCH_MS = 1000;

/** The parser is large, and most people have no dissector. */
export async function readDissector(source: string, file: string): Promise<UserCluster[]> {
  return (await import("../../analysis/user-dissectors/read-dissector.ts")).readDissector(source, file);
}

/** The user's dissectors in the app: those of the command line, then the stored ones. */
export class UserDissectors {
  readonly #workspace: Workspace;
  readonly #stored: StoredFile<StoredDissector[]>;
  readonly #given: UserDissector[] = [];
  /** By name, in the order in which they win. */
  #inForce = new Map<string, UserCluster[]>();
  #appliedSources = "[]";

  constructor(workspace: Workspace, storage: Storage) {
    this.#workspace = workspace;
    this.#stored = storage.file(STORED_DISSECTORS);
  }

  get all(): UserDissector[] {
    return [...this.#given, ...this.#stored.read()];
  }

  /** Throws if one of the files is wrong. */
  async launch(paths: string[]): Promise<void> {
    for (const path of paths.filter((given) => !this.#given.some((other) => other.path === given))) {
      const applied = await readDissectorText(path);
      await readDissector(applied, path);
      const dissector = { name: this.freeName(basename(path)), path, applied };
      this.#given.push(dissector);
      watchFile(path, { interval: WATCH_MS, persistent: false }, () => void this.#reload(dissector, path));
    }
    await this.#putInForce();
    const clashes = findClashes([...this.#inForce.values()].flat());
    for (const clash of paths.length > 0 ? clashes : []) this.#workspace.notify("note", clashText(clash), "lasting");
  }

  stop(): void {
    for (const { path } of this.#given) unwatchFile(path as string);
  }

  async #reload(dissector: UserDissector, path: string): Promise<void> {
    try {
      const source = await readDissectorText(path);
      await readDissector(source, path);
      dissector.applied = source;
      await this.#putInForce();
    } catch (error) {
      this.#workspace.notify("warning", `${(error as Error).message}. The last good version stays in force.`);
    }
  }

  freeName(wanted: string): string {
    const stem =
      wanted
        .trim()
        .replace(/\.ts$/, "")
        .replace(/[\\/:*?"<>|]/g, "-") || "dissector";
    const taken = new Set(this.all.map(({ name }) => name));
    let name = `${stem}.ts`;
    for (let copy = 2; taken.has(name); copy++) name = `${stem}-${copy}.ts`;
    return name;
  }

  /** Returns the name that it got. */
  add(wanted: string, draft: string): string {
    const name = this.freeName(wanted);
    this.#stored.update((all) => [...all, { name, draft }]);
    this.#workspace.tellNow();
    return name;
  }

  async change(name: string, change: Partial<StoredDissector>): Promise<void> {
    const given = this.#given.find((dissector) => dissector.name === name);
    if (given) Object.assign(given, change);
    else this.#stored.update((all) => all.map((each) => (each.name === name ? { ...each, ...change } : each)));
    await this.#putInForce();
  }

  /** Throws if it is wrong, and the last good version stays in force. */
  async apply(name: string, source: string): Promise<void> {
    await this.change(name, { draft: source });
    await readDissector(source, name);
    const path = this.#given.find((dissector) => dissector.name === name)?.path;
    if (path !== undefined) await writeAtomically(path, async (write) => write(new TextEncoder().encode(source)));
    await this.change(name, { applied: source, draft: undefined, off: undefined });
  }

  async remove(name: string): Promise<void> {
    this.#stored.update((all) => all.filter((each) => each.name !== name));
    await this.#putInForce();
  }

  /** What would be in force with these clusters as the named dissector's, and their clashes. */
  tryOut(name: string, clusters: UserCluster[]): { all: UserCluster[]; clashes: Clash[] } {
    const all = this.all.flatMap((each) => (each.name === name ? clusters : (this.#inForce.get(each.name) ?? [])));
    return { all, clashes: findClashes(all) };
  }

  async #putInForce(): Promise<void> {
    const active = this.all.filter(({ applied, off }) => applied !== undefined && !off);
    const sources = JSON.stringify(active.map(({ name, applied }) => [name, applied]));
    if (sources !== this.#appliedSources) {
      this.#appliedSources = sources;
      const inForce = new Map<string, UserCluster[]>();
      for (const { name, applied = "" } of active) {
        try {
          inForce.set(name, await readDissector(applied, name));
        } catch (error) {
          this.#workspace.notify(
            "warning",
            `A stored dissector is not in force: ${(error as Error).message}`,
            "lasting",
          );
        }
      }
      if (sources !== this.#appliedSources) return;
      this.#inForce = inForce;
      this.#workspace.setDefinitions(definitionsWith([...inForce.values()].flat().map(({ definition }) => definition)));
    }
    this.#workspace.tellNow();
  }
}
