import type { Command } from "commander";
import { csvLine } from "../../../analysis/results/csv.ts";
import { listPorts } from "../../../captures/sniffers/ports.ts";
import type { PortInfo } from "../../../captures/sniffers/settings.ts";
import { printable } from "../../../dissectors/notation.ts";
import { examples, type Format, formatOption } from "../options.ts";
import { warn } from "../output/diagnostics.ts";
import { output } from "../output/output.ts";
import { printTable } from "../output/table.ts";

const TITLES = {
  path: "Port",
  usbId: "USB id",
  manufacturer: "Maker",
  serialNumber: "Serial number",
  suggests: "Looks like",
  product: "Product",
  firmware: "--firmware",
};
const KEYS = Object.keys(TITLES) as (keyof typeof TITLES)[];

export default function ports(program: Command): void {
  program
    .command("ports")
    .description("list the ports, and which stick each seems to be")
    .addOption(formatOption())
    .addHelpText("after", examples("zigscope ports", "zigscope ports --format ndjson"))
    .action(run);
}

async function run({ format }: { format: Format }): Promise<void> {
  const found = await listPorts();
  if (format === "ndjson") for (const port of found) output.json(port);
  else if (format === "csv")
    for (const row of [KEYS, ...found.map((port) => KEYS.map((key) => port[key]))]) output.line(csvLine(row));
  else
    await printTable(
      KEYS.map((key) => ({ title: TITLES[key], text: (port: PortInfo) => printable(port[key] ?? "") })),
      found,
    );
  await output.flush();
  if (format === "text")
    for (const { path, coordinator, advice } of found)
      if (coordinator) warn(`${path} may be running your network.${advice ? ` ${advice}` : ""}`);
  if (!found.some((port) => port.usbId))
    warn("no USB serial port is connected. Plug the stick in; on Windows and macOS its adapter may need a driver");
}
