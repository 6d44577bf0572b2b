import { onTestFinished } from "vitest";
import { startSniffer } from "../../captures/sniffers/sniffer.ts";
import { PseudoPort, until } from "./pseudo-port.ts";

/** A pseudo-terminal, or another kind of port, that goes when the test ends. */
export function testPort(port = new PseudoPort()) {
  onTestFinished(() => port.remove());
  return port;
}

/** Starts a sniffer and gathers what it delivers. */
export function listen(settings) {
  const frames = [];
  const notices = [];
  const sniffer = startSniffer(settings, {
    frame: ({ buffer, start, end, ...rest }) =>
      frames.push({ ...rest, hex: Buffer.from(buffer.subarray(start, end)).toString("hex") }),
    notice: (_, message) => notices.push(message),
  });
  const stop = () => {
    sniffer.stop();
    return sniffer.finished;
  };
  onTestFinished(() => stop().catch(() => {}));
  const phase = (name) =>
    Promise.race([sniffer.finished, until(() => [name, "stopped"].includes(sniffer.status.phase))]);
  return { frames, notices, status: sniffer.status, finished: sniffer.finished, stop, phase };
}
