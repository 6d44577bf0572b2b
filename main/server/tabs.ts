// Each browser tab has an engine of its own, and so a capture of its own.
import type { Engine } from "../engine.ts";
import type { Channel } from "../transport/messages.ts";

/** How long the engine of a closed tab waits for a reload. */
const RELOAD_WAIT_MS = 60_000;

export class Tabs {
  readonly #first: Engine;
  readonly #engines = new Set<Engine>();
  /** Those with no tab, the one left most recently last. */
  #unattended: Engine[];

  constructor(first: Engine) {
    this.#first = first;
    this.#unattended = [first];
  }

  /**
   * A page that is reloaded or opened again finds its capture as it left it. A further tab opens the files of the
   * command line for itself, unless it was asked for as an empty one.
   */
  connect(channel: Channel, isEmpty: boolean): void {
    const engine = (isEmpty ? undefined : this.#unattended.pop()) ?? this.#add(isEmpty);
    engine.connect(channel);
    channel.onClose(() => {
      this.#unattended.push(engine);
      setTimeout(() => this.#letGo(engine), RELOAD_WAIT_MS).unref();
    });
  }

  /** All but the first engine, which is its maker's to stop. */
  async stop(): Promise<void> {
    await Promise.all([...this.#engines].map((engine) => engine.stop()));
  }

  #add(isEmpty: boolean): Engine {
    const engine = this.#first.sibling(isEmpty);
    this.#engines.add(engine);
    return engine;
  }

  /** The last capture stays however long its tab is closed, and so does any that holds what no file has. */
  #letGo(engine: Engine): void {
    const isLast = this.#unattended.at(-1) === engine && this.#unattended.length > this.#engines.size;
    if (!this.#unattended.includes(engine) || isLast || engine.holdsUnsaved || engine === this.#first) return;
    this.#unattended = this.#unattended.filter((other) => other !== engine);
    this.#engines.delete(engine);
    void engine.stop();
  }
}
