// The reading thread, a fast path. It reads one file into the store's pages and decrypts them in bulk, no further ahead
// than it is asked to. It dissects nothing.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type BulkKey, decryptAhead } from "../../analysis/store/bulk-decryption.ts";
import { FramePage, PAGE_FRAMES } from "../../analysis/store/frame-page.ts";
import { CaptureError, NotCaptureError } from "../../captures/capture-error.ts";
import { readCapture } from "../../captures/read.ts";
import type { Metadata, PageRequest, ReadPage } from "./messages.ts";
import { nativeAes } from "./native-aes.ts";

class PageSender {
  readonly #port: MessagePort;
  #keys: BulkKey[] = [];
  #allowed = 0;
  #onRequest = (): void => {};

  constructor(port: MessagePort) {
    this.#port = port;
    port.on("message", ({ pages, keys }: PageRequest) => {
      this.#allowed += pages;
      this.#keys = keys.map(
        ({ id, bytes }) => this.#keys.find((key) => key.id === id) ?? { id, encrypt: nativeAes(bytes) },
      );
      this.#onRequest();
    });
  }

  async send(page: FramePage, rest: Omit<ReadPage, "contents" | "decrypted">): Promise<void> {
    while (this.#allowed === 0) {
      await new Promise<void>((resolve) => {
        this.#onRequest = resolve;
      });
    }
    this.#allowed--;
    const decrypted = decryptAhead(page, this.#keys);
    const { contents } = page;
    const memory = [contents.bytes, contents.columns, contents.reception].filter((part) => part !== undefined);
    this.#port.postMessage({ contents, decrypted, ...rest } satisfies ReadPage, memory);
  }
}

async function readPages(path: string, sender: PageSender): Promise<void> {
  const full: { page: FramePage; metadata: Metadata[] }[] = [];
  let page = FramePage.after(undefined);
  let metadata: Metadata[] = [];
  let progress: ReadPage["progress"] = { bytesRead: 0, bytesTotal: undefined };
  const sendFull = async (): Promise<void> => {
    for (const { page, metadata } of full.splice(0)) await sender.send(page, { metadata, progress });
  };

  const end = await readCapture(path, {
    frame(frame): void {
      if (frame.droppedBefore) metadata.push({ row: page.count, dropped: frame.droppedBefore });
      page.append(frame);
      if (page.count < PAGE_FRAMES) return;
      full.push({ page, metadata });
      page = FramePage.after(page);
      metadata = [];
    },
    key: (key) => metadata.push({ row: page.count, key }),
    address: (address) => metadata.push({ row: page.count, address }),
    name: (name) => metadata.push({ row: page.count, name }),
    comment: (comment) => metadata.push({ row: page.count, comment }),
    warning: (warning) => metadata.push({ row: page.count, warning }),
    afterChunk(now): Promise<void> {
      progress = now;
      return sendFull();
    },
  }).then(
    (info) => ({ info }),
    (error: unknown) => {
      if (error instanceof CaptureError)
        return { refusal: error.message, isNotCapture: error instanceof NotCaptureError };
      throw error;
    },
  );
  await sendFull();
  await sender.send(page, { metadata, progress, end });
}

void readPages(workerData, new PageSender(parentPort as MessagePort));
