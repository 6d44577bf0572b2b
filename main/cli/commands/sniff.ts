import { type Command, InvalidArgumentError, Option } from "commander";
import { addDecodingOptions, addPrintingOptions, examples, networkOption, wholeNumber } from "../options.ts";
import type { SniffingOptions, Source } from "../sniffing.ts";
import {
  baudOption,
  firmwareOption,
  portOption,
  positiveNumber,
  rtsctsOption,
  type StickOptions,
  stickSettings,
} from "../stick-options.ts";

interface SourceOptions extends StickOptions {
  channel?: number;
  udp?: { host?: string; port: number };
  pipe?: string;
  replay?: string;
  speed?: number;
}

const SOURCES = ["port", "udp", "pipe", "replay"];
const besides = (source: string): string[] => SOURCES.filter((other) => other !== source);

function udpAddress(text: string): SourceOptions["udp"] {
  const [, host, port] = /^(?:\[?(.+?)\]?:)?(\d+)$/.exec(text) ?? [];
  if (!(Number(port) <= 0xffff))
    throw new InvalidArgumentError("It must be a port, or a host and a port: 0.0.0.0:17754.");
  return { host, port: Number(port) };
}

function settingsOf(options: SourceOptions): Source {
  const { channel, udp, pipe, replay, speed = 1 } = options;
  if (udp) return { kind: "udp", ...udp };
  if (pipe !== undefined) return { kind: "pipe", path: pipe };
  if (replay !== undefined) return { kind: "replay", path: replay, speed };
  const stick = stickSettings(options);
  if (!stick)
    throw new Error('say where to listen: --port, --udp, --pipe or --replay. "zigscope ports" lists the ports');
  return { kind: "serial", channel, ...stick };
}

export default function sniff(program: Command): void {
  const command = program
    .command("sniff")
    .description("capture live, printing frames as decode does")
    .optionsGroup("Source:")
    .addOption(portOption().conflicts(besides("port")))
    .addOption(
      new Option("--channel <number>", "from 11 to 26; else that of --keys, or the busiest")
        .argParser(wholeNumber(11, 26))
        .conflicts(besides("port")),
    )
    .addOption(new Option("--no-follow", "stay on the channel when the network moves").conflicts(besides("port")))
    .addOption(firmwareOption().conflicts(besides("port")))
    .addOption(baudOption().conflicts(besides("port")))
    .addOption(rtsctsOption().conflicts(besides("port")))
    .addOption(
      new Option("--udp <[host:]port>", "ZEP (17754) or NXP's sniffer server (49999); on 127.0.0.1 unless told")
        .argParser(udpAddress)
        .conflicts(besides("udp")),
    )
    .addOption(
      new Option("--pipe <path>", "pcap as another program writes it; - is standard input").conflicts("replay"),
    )
    .option("--replay <file>", "play a capture back as if it were live")
    .addOption(
      new Option("--speed <factor>", "of the replay: a number, or max (default: 1)")
        .argParser((text) => (text === "max" ? 0 : positiveNumber(text)))
        .conflicts(besides("replay")),
    )
    .optionsGroup("Saving and stopping:")
    .option("-w, --write <file>", "save every frame as pcapng; - is standard output")
    .option("--rotate <megabytes>", "start a new, numbered file at this size", positiveNumber)
    .option("--keep <files>", "when rotating, delete all but the newest files", wholeNumber(1))
    .option("--count <frames>", "stop after this many frames", wholeNumber(1))
    .option("--duration <seconds>", "stop after this long", positiveNumber)
    .optionsGroup("Options:")
    .option("-q, --quiet", "print no frames")
    .addOption(
      new Option("--causes", "print what goes wrong, as it does, in place of the frames").conflicts([
        "filter",
        "field",
        "verbose",
      ]),
    )
    .addOption(networkOption());
  addDecodingOptions(addPrintingOptions(command))
    .addHelpText(
      "after",
      examples(
        "zigscope sniff --port /dev/ttyUSB0 --channel 15 --keys configuration.yaml",
        "zigscope sniff --port COM4 --channel 25 -w week.pcapng --rotate 100 --keep 10 --causes",
        "zigscope sniff --port tcp://192.168.1.20:6638 --firmware ember",
        "zigscope sniff --udp 17754 -Y zbee_zcl",
        "zigscope sniff --replay home.pcapng --speed 10",
      ),
    )
    .action(async (options: SourceOptions & SniffingOptions) => {
      const settings = settingsOf(options);
      await (await import("../sniffing.ts")).sniffToTerminal(settings, options);
    });
}
