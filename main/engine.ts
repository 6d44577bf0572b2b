import { type Api, createApi } from "./api/api.ts";
import type { ApiContext, LaunchOptions } from "./api/context.ts";
import { diagnosisCacheOf } from "./api/diagnosis-cache.ts";
import { KeptLayout } from "./api/packets/list-layout.ts";
import { Listing } from "./api/packets/listing.ts";
import { Storage } from "./storage/stored-file.ts";
import { answerWindow } from "./transport/answer.ts";
import type { Channel } from "./transport/messages.ts";
import { FileAccess } from "./workspace/file-access.ts";
import { FileOpener } from "./workspace/file-opener.ts";
import { notesOf } from "./workspace/notes.ts";
import { Workspace } from "./workspace/workspace.ts";

/** All that stands behind the window, in Electron and under `zigscope serve` alike. */
export class Engine {
  readonly workspace = new Workspace();
  readonly files: FileAccess;
  readonly api: Api;
  readonly #opener = new FileOpener(this.workspace);
  readonly #launchListeners: ((options: LaunchOptions) => unknown)[] = [];
  readonly #stopListeners: (() => unknown)[] = [];
  readonly #host: ApiContext["host"];
  readonly #storage: Storage;
  readonly #ownsFiles: boolean;
  #launched: Partial<LaunchOptions> = {};

  /** Engines in one server share its `files`. */
  constructor(host: ApiContext["host"], storageFolder?: string, files?: FileAccess) {
    const { workspace } = this;
    const storage = new Storage((message) => workspace.notify("warning", message, "lasting"), storageFolder);
    const layout = new KeptLayout(workspace, storage);
    this.#host = host;
    this.#storage = storage;
    this.#ownsFiles = files === undefined;
    this.files = files ?? new FileAccess();
    this.api = createApi({
      host,
      workspace,
      ...diagnosisCacheOf(workspace),
      notes: notesOf(workspace, storage),
      listing: new Listing(workspace, layout.current.hidesRoutine),
      layout,
      opener: this.#opener,
      files: this.files,
      storage,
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
    this.#launched = options;
    for (const listener of this.#launchListeners) await listener(options);
    if (files.length > 0) await this.#opener.open(options.files);
  }

  /** Another engine, with the keys and dissectors that this one was launched with and, unless `isEmpty`, the files. */
  sibling(isEmpty: boolean): Engine {
    const sibling = new Engine(this.#host, this.#storage.folder, this.files);
    // Standard input can be read only once.
    const files = isEmpty ? [] : this.#launched.files?.filter((path) => path !== "-");
    sibling.launch({ ...this.#launched, files }).catch((error) => sibling.workspace.notify("error", error.message));
    return sibling;
  }

  /** Whether stopping it would end a sniffer, or lose what no file has. */
  get holdsUnsaved(): boolean {
    return this.workspace.feed?.source.paths.length === 0 || this.api.notes.state().isAtRisk;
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
    if (this.#ownsFiles) this.files.removeScratch();
  }
}
