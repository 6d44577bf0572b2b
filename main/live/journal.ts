import { createReadStream, readdirSync, rmSync, statSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { fileError } from "../../captures/capture-error.ts";
import { Recording } from "../../captures/sniffers/recording.ts";
import { isSameFile, makePrivateFolder, writeAtomically } from "../../captures/write/atomic-file.ts";

/** A live capture that was never saved, left by a run that has ended. */
export interface Leftover {
  name: string;
  /** Unix seconds. */
  startedAt: number;
  endedAt: number;
  bytes: number;
}

const NAME = /^live-(\d+)-(\d+)\.pcapng$/;

/** Of every engine in this process. */
const inUse = new Set<string>();

/** The files that the app's live captures go to as they arrive. Each is plain pcapng, named for its start and process. */
export class Journals {
  readonly folder: string;

  constructor(home: string) {
    this.folder = join(home, "unsaved");
  }

  /** Only the user may read it, as a capture may hold the network's key. */
  begin(comment: string): Recording {
    const path = join(this.folder, `live-${Date.now()}-${process.pid}.pcapng`);
    try {
      makePrivateFolder(this.folder);
    } catch (error) {
      throw fileError("write", path, error);
    }
    inUse.add(path);
    return new Recording(path, { comment, mode: 0o600 });
  }

  /** A journal that is kept becomes a leftover. */
  letGo(path: string, keep: boolean): void {
    inUse.delete(path);
    if (!keep) rmSync(path, { force: true });
  }

  /** The newest first. */
  leftovers(): Leftover[] {
    const found: Leftover[] = [];
    for (const name of namesIn(this.folder)) {
      const path = join(this.folder, name);
      const [, started, pid] = NAME.exec(name) ?? [];
      const stats = pid && !inUse.has(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
      if (!stats || isStillWriting(Number(pid), stats.mtimeMs)) continue;
      found.push({ name, startedAt: Number(started) / 1000, endedAt: stats.mtimeMs / 1000, bytes: stats.size });
    }
    return found.sort((a, b) => b.startedAt - a.startedAt);
  }

  pathOf(name: string): string {
    if (!this.leftovers().some((leftover) => leftover.name === name)) throw new Error("That unsaved capture is gone.");
    return join(this.folder, name);
  }
}

export async function copyJournal(from: string, to: string): Promise<void> {
  const { size } = statSync(from);
  if (await isSameFile(from, to)) throw new Error("That is the unsaved capture itself. Choose another name.");
  await writeAtomically(to, async (write) => {
    if (size > 0) for await (const chunk of createReadStream(from, { end: size - 1 })) await write(chunk);
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** After a restart of the computer, another process may have the number. */
function isStillWriting(pid: number, lastWrite: number): boolean {
  if (pid === process.pid || lastWrite < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
