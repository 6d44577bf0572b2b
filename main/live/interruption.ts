import type { Sniffer } from "../../captures/sniffers/sniffer.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const isBrokenPipe = (error: unknown): boolean =>
  [error, (error as Error).cause].some((each) => (each as NodeJS.ErrnoException | undefined)?.code === "EPIPE");

/**
 * Waits for a sniffer. Ctrl+C, a kill or a reader that goes away stops it in good order, with the radio off and the
 * file whole; a second Ctrl+C ends the program at once.
 */
export async function runUntilInterrupted(sniffer: Sniffer): Promise<void> {
  for (const signal of STOP_SIGNALS) process.once(signal, sniffer.stop);
  try {
    await sniffer.finished;
  } catch (error) {
    if (!isBrokenPipe(error)) throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, sniffer.stop);
  }
}
