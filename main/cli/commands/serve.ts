import type { Command } from "commander";
import type { LaunchOptions } from "../../api/context.ts";
import { addDecodingOptions, type DecodingFlags, examples, wholeNumber } from "../options.ts";

export async function launchOptionsOf(
  paths: string[],
  { key = [], keys = [], devices = [], dissector = [] }: DecodingFlags,
): Promise<LaunchOptions> {
  const { sourcesOf } = await import("../sources.ts");
  const files = paths.length > 0 ? sourcesOf(paths).map(({ input }) => (typeof input === "string" ? input : "-")) : [];
  return { files, key, keys, devices, dissector };
}

export default function addServe(program: Command): void {
  const command = program
    .command("serve")
    .summary("the app in a browser")
    .description("Serves the app to a browser on this machine. It reads only the files named here or uploaded to it.")
    .argument("[files...]", "captures to open, one after another; - for standard input")
    .option("--port <number>", "the TCP port (default: any that is free)", wholeNumber(0, 65535));
  addDecodingOptions(command)
    .addHelpText(
      "after",
      examples(
        "zigscope serve home.pcapng",
        "ssh -tL 8015:127.0.0.1:8015 pi zigscope serve --port 8015    a sniffer on another machine",
      ),
    )
    .action(async (paths: string[], options: DecodingFlags & { port?: number }) => {
      const { serveUntilStopped } = await import("../launching.ts");
      await serveUntilStopped(await launchOptionsOf(paths, options), options.port ?? 0);
    });
}
