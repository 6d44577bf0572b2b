// Removes the files that were being written when the program is ended, as by Ctrl+C.
import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const unfinished = new Set<string>();

function removeAll(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function onSignal(signal: NodeJS.Signals): void {
  // Whoever else listens means to stop in good order, which may include finishing the file.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  stopListening();
  process.kill(process.pid, signal);
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, onSignal);
  process.off("exit", removeAll);
}

/** Call the function returned once the file has been renamed or removed. */
export function removeIfInterrupted(path: string): () => void {
  if (unfinished.size === 0) {
    // First in line, since a `once` listener is no longer counted after its turn.
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
    process.on("exit", removeAll);
  }
  unfinished.add(path);
  return () => {
    unfinished.delete(path);
    if (unfinished.size === 0) stopListening();
  };
}
