import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { blankFrame, type CapturedFrame } from "../frame.ts";
import { unwrapNxpDatagram, unwrapZep } from "../links/datagrams.ts";
import { beginFrame } from "../links/unwrapper.ts";
import { TrailerJudge } from "../trailer.ts";
import { nxp } from "./firmwares/nxp.ts";
import { type Intake, SnifferError } from "./intake.ts";
import { StickClock } from "./stick-clock.ts";

const LOOPBACK = "127.0.0.1";
const RECEIVE_BUFFER_BYTES = 4 * 2 ** 20;
const MOST_CLOCKS = 64;

const BIND_FAULTS: Record<string, string> = {
  // ember-zli binds the port that it sends to, on every address and for itself alone, so no option of ours can share it.
  EADDRINUSE:
    "another program is listening there. Stop it, or choose another port. If it is ember-zli, which keeps the port that it " +
    "sends to, stop it, and let zigscope drive that stick with --firmware ember",
  EADDRNOTAVAIL: "that is not an address of this computer. Give one of its own, or 0.0.0.0 for all",
  EACCES: "no permission. Choose a port above 1023",
};

/** Listens for ZEP and for NXP's sniffer server, telling them apart datagram by datagram. */
export async function sniffUdp(
  { host = LOOPBACK, port }: { host?: string; port: number },
  intake: Intake,
): Promise<void> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  try {
    await once(socket.bind(port, host), "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
      throw new SnifferError(`cannot listen on UDP ${host}:${port}: ${BIND_FAULTS[code ?? ""] ?? message}`);
    });
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    } catch {
      // macOS refuses more than its limit; the default still serves any one radio.
    }
    const read = datagramReader();
    socket.on("error", (error) => intake.fail(new SnifferError(`UDP ${host}:${port} failed: ${error.message}`)));
    socket.on("message", (datagram) => {
      intake.status.bytes += datagram.length;
      const frame = read(datagram);
      if (frame) intake.frame(frame);
      else if (!isZepAck(datagram)) intake.status.skippedBytes += datagram.length;
      void intake.flush();
    });
    intake.listening(`UDP ${host}:${socket.address().port}`);
    await intake.stopped();
  } finally {
    socket.close();
  }
}

const isZepAck = (datagram: Buffer): boolean => datagram.length === 8 && datagram.readUInt32BE(0) === 0x45580202;

function datagramReader(): (datagram: Buffer) => CapturedFrame | undefined {
  const frame = blankFrame();
  const judges: Partial<Record<CapturedFrame["trailer"], TrailerJudge>> = {};
  /** By the sniffer's name, since several sticks may send to one port. */
  const clocks = new Map<string, StickClock>();

  return (datagram) => {
    beginFrame(frame, datagram, 0, datagram.length);
    // Senders of ZEP fill its time field from any epoch, or not at all.
    frame.time = Date.now() / 1000;
    if (!unwrapZep(frame)) {
      if (!unwrapNxpDatagram(frame)) return undefined;
      const name = datagram.toString("latin1", 5, datagram.indexOf(0, 5));
      const clock = clocks.get(name) ?? new StickClock(nxp.clock ?? {});
      if (clocks.size < MOST_CLOCKS) clocks.set(name, clock);
      frame.time = clock.time(datagram.readUIntBE(0, 5), frame.time);
    }
    const judge = judges[frame.trailer] ?? new TrailerJudge(frame.trailer);
    judges[frame.trailer] = judge;
    judge.label(frame, judge.observe(frame));
    return frame;
  };
}
