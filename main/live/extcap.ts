// Wireshark's extcap protocol: it runs us to ask what we offer, and again to capture into a pipe.
import { parseArgs } from "node:util";
import { SnifferError } from "../../captures/sniffers/intake.ts";
import { listPorts } from "../../captures/sniffers/ports.ts";
import { Recording } from "../../captures/sniffers/recording.ts";
import { CHANNELS, FIRMWARE_NAMES, FIRMWARE_TITLES, type PortInfo } from "../../captures/sniffers/settings.ts";
import { runUntilInterrupted } from "./interruption.ts";
import { startLiveSniffer } from "./stick-process.ts";

const text = { type: "string" } as const;
const OPTIONS = {
  "extcap-interface": text,
  "extcap-capture-filter": text,
  fifo: text,
  port: text,
  channel: text,
  firmware: text,
  baud: text,
};
type Call = Record<string, string | boolean | undefined>;

/** Gives the lines to print. Later Wiresharks add options, which are ignored. */
export async function answerWireshark(args: string[], version: string): Promise<string[]> {
  const call: Call = parseArgs({ args, options: OPTIONS, strict: false }).values;
  if (call["extcap-interfaces"])
    return [`extcap {version=${version}}`, "interface {value=zigscope}{display=Zigbee sniffer (zigscope)}"];
  if (call["extcap-dlts"]) return ["dlt {number=283}{name=IEEE802_15_4_TAP}{display=IEEE 802.15.4 TAP}"];
  if (call["extcap-config"]) return configuration(await listPorts().catch(() => []));
  if (call.capture) await capture(call);
  // Wireshark asks whether a capture filter is valid; any answer says that it is not.
  else if (call["extcap-capture-filter"]) return ["zigscope takes no capture filter. Use a display filter."];
  return [];
}

/** The port is text, since a list would shut out any port that the system does not list. */
function configuration(ports: PortInfo[]): string[] {
  const sticks = ports.filter((port) => port.usbId);
  const spare = sticks.find((port) => !port.coordinator);
  const tooltip = sticks.length > 0 ? `{tooltip=Connected: ${sticks.map(({ path }) => path).join(", ")}}` : "";
  const offer = `${spare ? `{default=${spare.path}}` : ""}${tooltip}`;
  return [
    `arg {number=0}{call=--port}{display=Port}{type=string}{required=true}{placeholder=/dev/ttyUSB0, COM4, tcp://HOST:PORT or usb}${offer}`,
    "arg {number=1}{call=--channel}{display=Channel}{type=selector}{tooltip=zigscope survey finds your network's}",
    "arg {number=2}{call=--firmware}{display=Firmware}{type=selector}",
    "arg {number=3}{call=--baud}{display=Baud rate}{type=unsigned}{default=0}{tooltip=0 tries the firmware's usual rates}",
    ...CHANNELS.map((channel) => `value {arg=1}{value=${channel}}{display=${channel}}{default=${channel === 11}}`),
    "value {arg=2}{value=probe}{display=Find out by asking the stick}{default=true}",
    ...FIRMWARE_NAMES.map((name) => `value {arg=2}{value=${name}}{display=${FIRMWARE_TITLES[name]}}`),
  ];
}

async function capture({ fifo, port, channel = "11", firmware, baud }: Call): Promise<void> {
  if (typeof fifo !== "string") throw new SnifferError("--capture needs --fifo");
  // Opened first: Wireshark waits for this pipe, and shows an error only once it has closed.
  const recording = new Recording(fifo, { format: "pcap" });
  try {
    if (typeof port !== "string" || port === "")
      throw new SnifferError("no port is chosen. Choose one with the gear beside the interface's name");
    if (!CHANNELS.includes(Number(channel))) throw new SnifferError("the channel must be from 11 to 26");
    const sniffer = startLiveSniffer(
      {
        kind: "serial",
        port,
        channel: Number(channel),
        firmware: FIRMWARE_NAMES.find((name) => name === firmware),
        baudRate: Number(baud) || undefined,
      },
      {
        frame: (frame) => recording.add(frame),
        afterFrames: () => recording.flush(),
        notice: (_, message) => process.stderr.write(`zigscope: ${message}\n`),
      },
    );
    await runUntilInterrupted(sniffer);
  } finally {
    recording.close();
  }
}
