import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/**
 * The paths that a window may name: those that the user gave on the command line, chose in a dialog, dropped or
 * uploaded. Every API method that takes a path passes it through `readable` or `writable`.
 */
export class FileAccess {
  readonly #allowed = { read: new Set<string>(), write: new Set<string>() };
  #scratch: string | undefined;
  #folders = 0;

  allow(use: "read" | "write", path: string): string {
    const absolute = resolve(path);
    this.#allowed[use].add(absolute);
    return absolute;
  }

  mayRead(path: string): boolean {
    return this.#allowed.read.has(path);
  }

  readable(path: string): string {
    if (!this.mayRead(path)) throw new Error(`${path} was not given to zigscope, so it will not be read.`);
    return path;
  }

  writable(path: string): string {
    if (!this.#allowed.write.has(path))
      throw new Error(`${path} was not chosen for saving, so it will not be written.`);
    return path;
  }

  /** A new private folder, for a browser's uploads or a download. It goes when the engine stops. */
  scratchFolder(): string {
    this.#scratch ??= mkdtempSync(join(tmpdir(), "zigscope-"));
    const folder = join(this.#scratch, String(++this.#folders));
    mkdirSync(folder);
    return folder;
  }

  isScratch(path: string): boolean {
    return this.#scratch !== undefined && path.startsWith(this.#scratch);
  }

  removeScratch(): void {
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
    this.#scratch = undefined;
  }
}
