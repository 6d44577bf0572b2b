import { type Api, createApi } from "./api/api.ts";
import type { ApiContext, LaunchOptions } from "./api/context.ts";
import { Storage } from "./storage/stored-file.ts";
import { answerWindow } from "./transport/answer.ts";
import type { Channel } from "./transport/messages.ts";
import { FileAccess } from "./workspace/file-access.ts";
import { FileOpener } from "./workspace/file-opener.ts";
import { Workspace } from "./workspace/workspace.ts";

/** All that stands behind the window, in Electron and under `zigscope serve` alike. */
export class Engine {
  readonly workspace = new Workspace();
  readonly files = new FileAccess();
  readonly api: Api;
  readonly #opener = new FileOpener(this.workspace);
  readonly #launchListeners: ((options: LaunchOptions) => unknown)[] = [];
  readonly #stopListeners: (() => unknown)[] = [];

  constructor(host: ApiContext["host"], storageFolder?: string) {
    this.api = createApi({
      host,
      workspace: this.workspace,
      opener: this.#opener,
      files: this.files,
      storage: new Storage((message) => this.workspace.notify("warning", message, "lasting"), storageFolder),
      onLaunch: (listener) => this.#launchListeners.push(listener),
      onStop: (listener) => this.#stopListeners.push(listener),
    });
  }

  /** Settles once the first frames are in. Rejects if an option is wrong, or no file can be read. */
  async launch({
    files = [],
    key = [],
    keys = [],
    devices = [],
    dissector = [],
  }: Partial<LaunchOptions>): Promise<void> {
    const allowed = (paths: string[]): string[] =>
      paths.map((path) => (path === "-" ? path : this.files.allow("read", path)));
    const options = {
      files: allowed(files),
      key,
      keys: allowed(keys),
      devices: allowed(devices),
      dissector: allowed(dissector),
    };
    for (const listener of this.#launchListeners) await listener(options);
    if (files.length > 0) await this.#opener.open(options.files);
  }

  /** Settles when the files have been read to their end, analysed and filtered. */
  async loaded(): Promise<void> {
    await this.#opener.finished;
    await this.workspace.idle();
  }

  connect(channel: Channel): void {
    answerWindow(channel, this.api, this.workspace);
  }

  async stop(): Promise<void> {
    await Promise.allSettled([this.workspace.feed?.stop(), ...this.#stopListeners.map(async (listener) => listener())]);
    this.files.removeScratch();
  }
}
