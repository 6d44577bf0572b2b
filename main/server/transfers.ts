import { createReadStream, createWriteStream } from "node:fs";
import { rm, stat } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { FileAccess } from "../workspace/file-access.ts";
import { SECURITY_HEADERS } from "./window-files.ts";

const MAX_UPLOAD_GIB = 8;

/** Files to and from a browser, which cannot name paths on the engine's machine. */
export class Transfers {
  readonly #files: FileAccess;
  readonly #downloads = new Set<string>();

  constructor(files: FileAccess) {
    this.#files = files;
  }

  /** Files dropped together share a folder, so that a configuration.yaml finds its secret.yaml. */
  async upload(request: IncomingMessage, name: string, beside: string | null): Promise<string> {
    if (!(Number(request.headers["content-length"]) <= MAX_UPLOAD_GIB * 2 ** 30))
      throw new Error(
        `An upload must state its length, at most ${MAX_UPLOAD_GIB} GiB. Name a larger file on the command line.`,
      );
    if (beside !== null && !this.#files.isScratch(this.#files.readable(beside)))
      throw new Error(`${beside} is no upload.`);
    const path = join(beside === null ? this.#files.scratchFolder() : dirname(beside), plainFileName(name));
    try {
      await pipeline(request, createWriteStream(path, { mode: 0o600 }));
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
    return this.#files.allow("read", path);
  }

  /** A path that the engine may write to, and the browser may then fetch once. */
  reserve(name: string): string {
    const path = this.#files.allow("write", join(this.#files.scratchFolder(), plainFileName(name)));
    this.#downloads.add(path);
    return path;
  }

  async download(path: string, response: ServerResponse): Promise<void> {
    if (!this.#downloads.delete(path)) throw new Error(`${path} is not waiting to be downloaded.`);
    response.writeHead(200, {
      ...SECURITY_HEADERS,
      "Content-Type": "application/octet-stream",
      "Content-Length": (await stat(path)).size,
      "Content-Disposition": `attachment; filename*=UTF-8''${encodeURIComponent(basename(path)).replaceAll("'", "%27")}`,
    });
    await pipeline(createReadStream(path), response);
    await rm(path, { force: true });
  }
}

function plainFileName(name: string): string {
  const plain = name.replace(/[\p{Cc}\\/:*?"<>|]/gu, "_").slice(-120);
  return /^[. ]*$/.test(plain) ? "file" : plain;
}
