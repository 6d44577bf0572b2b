import { createHash } from "node:crypto";
import { lstat, mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Image } from "../../analysis/ota/image.ts";
import type { ImageReport } from "../../analysis/ota/image-report.ts";
import { fileError } from "../../captures/capture-error.ts";
import { writeAtomically } from "../../captures/write/atomic-file.ts";

export interface SavedImage {
  path: string;
  sha256: string;
  /** False when a file with these very bytes was there already. */
  written: boolean;
  /** The file that held other bytes under its name, and was left alone. */
  displacedBy?: string;
}

function digestOf(chunks: Iterable<Uint8Array>): string {
  const hash = createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

export function writeImage(path: string, image: Image, { fileLength }: ImageReport): Promise<void> {
  return writeAtomically(path, async (write) => {
    for (const chunk of image.chunks(fileLength)) await write(chunk);
  });
}

/** Never replaces a file: a name that is taken by other bytes gets a number. */
export async function saveImageIn(folder: string, image: Image, report: ImageReport): Promise<SavedImage> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw fileError("write", folder, error);
  });
  const sha256 = digestOf(image.chunks(report.fileLength));
  for (let copy = 1; ; copy++) {
    const path = join(folder, copy === 1 ? report.fileName : report.fileName.replace(/\.ota$/, `.${copy}.ota`));
    const displacedBy = copy === 1 ? undefined : join(folder, report.fileName);
    const existing = await lstat(path).catch(() => undefined);
    if (existing === undefined) {
      await writeImage(path, image, report);
      return { path, sha256, written: true, displacedBy };
    }
    const bytes =
      existing.isFile() && existing.size === report.fileLength
        ? await readFile(path).catch(() => undefined)
        : undefined;
    if (bytes && digestOf([bytes]) === sha256) return { path, sha256, written: false, displacedBy };
  }
}
