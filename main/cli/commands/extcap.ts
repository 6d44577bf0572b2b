import type { Command } from "commander";
import { examples } from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";

const FOLDER = ["--folder <path>", "Wireshark's extcap folder; your personal one unless given"] as const;

export default function extcap(program: Command): void {
  const command = program
    .command("extcap")
    .description("make the sniffer an interface in Wireshark")
    .usage("install | uninstall")
    .allowUnknownOption()
    .allowExcessArguments()
    .addHelpText("after", examples("zigscope extcap install"))
    .action(async () => {
      // Wireshark's own calls are all options.
      if (!command.args[0]?.startsWith("--")) command.help({ error: true });
      const { answerWireshark } = await import("../../live/extcap.ts");
      for (const line of await answerWireshark(command.args, program.version() ?? "")) output.line(line);
      await output.flush();
    });

  command
    .command("install")
    .description("add zigscope to Wireshark's interfaces")
    .option(...FOLDER)
    .allowExcessArguments(false)
    .action(async ({ folder }: { folder?: string }) => {
      const { installExtcap } = await import("../../live/extcap-install.ts");
      for (const path of await installExtcap(folder)) output.line(`Wrote ${path}`);
      output.line('Restart Wireshark, and choose the interface "Zigbee sniffer (zigscope)".');
      await output.flush();
    });

  command
    .command("uninstall")
    .description("take it away again")
    .option(...FOLDER)
    .allowExcessArguments(false)
    .action(async ({ folder }: { folder?: string }) => {
      const { uninstallExtcap } = await import("../../live/extcap-install.ts");
      const removed = await uninstallExtcap(folder);
      for (const path of removed) output.line(`Removed ${path}`);
      await output.flush();
      if (removed.length === 0) warn("it was not installed there");
    });
}
