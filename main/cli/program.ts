import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { isLarge, sizeOf } from "../reading/file-size.ts";
import { reportFailure, UNUSABLE, writeError } from "./output/diagnostics.ts";

/** Each file adds its command to the program. Only the one that is called for gets loaded. */
const COMMAND_FILES = import.meta.glob<(program: Command) => void>("./commands/*.ts", { import: "default" });

const HELP_ORDER =
  "app check summary compare decode networks devices transactions reports procedures keys ota export zcl fields sniff ports survey extcap serve completion".split(
    " ",
  );

const EXAMPLES = `
Examples:
  zigscope home.pcapng                          open it in the app
  zigscope check home.pcapng                    what went wrong, worst first
  zigscope decode home.pcapng --keys configuration.yaml -Y zcl.on_off
  zigscope -r home.pcapng -T fields -e wpan.src16   decode, with tshark's options
  zigscope zcl temperature 18fe0a0000295607     one frame from a log
  zigscope sniff --port /dev/ttyUSB0 --channel 15 -w home.pcapng

Exit status: 0 done; 1 check found an error; 2 bad usage or unreadable input.`;

export async function buildProgram(only?: string): Promise<Command> {
  const program = new Command("zigscope")
    .description("A Zigbee packet analyser.")
    .version(version, "--version")
    .enablePositionalOptions()
    .configureOutput({
      writeErr: writeError,
      outputError: (message, write) => write(message.replace(/^error:/, "zigscope:")),
    })
    .exitOverride()
    .addHelpText("after", EXAMPLES);
  const load = COMMAND_FILES[`./commands/${only}.ts`];
  const rank = (path: string): number => HELP_ORDER.findIndex((name) => path.endsWith(`/${name}.ts`)) >>> 0;
  const paths = Object.keys(COMMAND_FILES).sort((a, b) => rank(a) - rank(b));
  for (const loadFile of load !== undefined && only !== "app" ? [load] : paths.map((path) => COMMAND_FILES[path]))
    (await loadFile())(program);
  return program;
}

/** tshark's options come with no command before them. `-r` may end a run of flags, as in `-nr`. */
const isTsharkLine = (args: string[]): boolean =>
  /^-[^-]/.test(args[0] ?? "") && args.some((arg) => /^(-[2lnqxPQV]*[ri]|-[DGv]$|--read-file)/.test(arg));

export async function runProgram(given: string[]): Promise<void> {
  const args = isTsharkLine(given) ? ["decode", ...given] : given;
  try {
    const large = ["decode", "check"].includes(args[0]) ? args.find((path) => isLarge(sizeOf(path))) : undefined;
    if (large !== undefined) (await import("../reading/reader-thread.ts")).startEarly(large);
    await (await buildProgram(args[0])).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : UNUSABLE;
    else reportFailure(error);
  }
}
