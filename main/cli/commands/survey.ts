import type { Command } from "commander";
import type { SurveyedChannel, SurveyedNetwork } from "../../../analysis/results/channel-survey.ts";
import { csvLine } from "../../../analysis/results/csv.ts";
import { SURVEY_DWELL_S } from "../../../captures/sniffers/settings.ts";
import { counted, hex16 } from "../../../dissectors/notation.ts";
import { runUntilInterrupted } from "../../live/interruption.ts";
import { examples, type Format, formatOption } from "../options.ts";
import { clearProgress, showProgress, warn } from "../output/diagnostics.ts";
import { colours, output } from "../output/output.ts";
import { printTable } from "../output/table.ts";
import {
  baudOption,
  firmwareOption,
  portOption,
  positiveNumber,
  rtsctsOption,
  type StickOptions,
  stickSettings,
} from "../stick-options.ts";

const BAR_WIDTH = 12;

export default function survey(program: Command): void {
  program
    .command("survey")
    .description("listen on channels 11 to 26, and list the traffic and networks on each")
    .addOption(portOption())
    .addOption(firmwareOption())
    .addOption(baudOption())
    .addOption(rtsctsOption())
    .option(
      "--dwell <seconds>",
      "time on each channel; Ctrl+C prints what was heard so far",
      positiveNumber,
      SURVEY_DWELL_S,
    )
    .addOption(formatOption())
    .addHelpText("after", examples("zigscope survey --port /dev/ttyUSB0", "zigscope survey --port COM4 --dwell 2"))
    .action(run);
}

async function run(options: StickOptions & { dwell: number; format: Format }): Promise<void> {
  const stick = stickSettings(options);
  if (!stick) throw new Error('say which stick to use, with --port. "zigscope ports" lists the ports');
  const { LiveSurvey } = await import("../../live/live-survey.ts");
  const survey = new LiveSurvey({ ...stick, dwell: options.dwell }, () => {
    const found = survey.channels.filter(hasNetwork).map(({ channel }) => channel);
    showProgress(`channel ${survey.channel}; networks on ${found.join(", ") || "none yet"}`, survey.done);
  });
  try {
    await runUntilInterrupted(survey.sniffer);
  } finally {
    clearProgress();
    await print(survey.channels, options.format);
  }
  if (!survey.channels.some(hasNetwork))
    warn("no network was heard. Move the stick closer, work a switch or a lamp, or listen longer with --dwell");
}

const hasNetwork = ({ networks }: SurveyedChannel): boolean => networks.length > 0;

async function print(channels: SurveyedChannel[], format: Format): Promise<void> {
  if (format === "ndjson") for (const channel of channels) output.json(channel);
  else if (format === "csv") printCsv(channels);
  else await printText(channels);
  await output.flush();
}

/** A row for each network, and one for a channel that has none. */
function printCsv(channels: SurveyedChannel[]): void {
  output.line("channel,seconds,frames,badFcs,pan,extendedPan,zigbee,networkFrames,devices,rssi");
  for (const { channel, seconds, frames, badFcs, networks } of channels) {
    const rows = networks.map((each) => [
      hex16(each.pan),
      each.extendedPan,
      each.zigbee,
      each.frames,
      each.devices,
      each.rssi,
    ]);
    for (const row of rows.length > 0 ? rows : [Array(6).fill("")])
      output.line(csvLine([channel, seconds, frames, badFcs, ...row]));
  }
}

function printText(channels: SurveyedChannel[]): Promise<void> {
  const busiest = Math.max(1, ...channels.map(({ framesPerMinute }) => framesPerMinute));
  return printTable<SurveyedChannel>(
    [
      { title: "Channel", text: ({ channel }) => String(channel), alignRight: true },
      { title: "Seconds", text: ({ seconds }) => String(seconds), alignRight: true },
      { title: "Frames", text: ({ frames }) => String(frames), alignRight: true },
      { title: "Bad FCS", text: ({ badFcs }) => String(badFcs), alignRight: true },
      {
        title: "Traffic",
        text: ({ framesPerMinute }) => "█".repeat(Math.ceil((BAR_WIDTH * framesPerMinute) / busiest)),
        paint: (bar) => colours.cyan(bar),
      },
      { title: "Networks", text: ({ networks }) => networks.map(networkText).join("; ") },
    ],
    channels,
  );
}

function networkText({ pan, extendedPan, zigbee, devices, rssi }: SurveyedNetwork): string {
  const facts = [
    extendedPan,
    counted(devices, "device"),
    rssi !== null && `up to ${rssi} dBm`,
    !zigbee && "no Zigbee heard",
  ];
  return `PAN ${hex16(pan)} (${facts.filter(Boolean).join(", ")})`;
}
