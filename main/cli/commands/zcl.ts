import type { Command } from "commander";
import { csvLine } from "../../../analysis/results/csv.ts";
import { pipedLines } from "../../../captures/formats/lines.ts";
import { Dissector } from "../../../dissectors/dissector.ts";
import { Knowledge } from "../../../dissectors/knowledge/knowledge.ts";
import { zclJson } from "../../../dissectors/output/json.ts";
import { subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { TreeSink } from "../../../dissectors/output/tree.ts";
import { parsePastedBytes } from "../../../dissectors/pasted-bytes.ts";
import { clusterIdOf } from "../../../dissectors/zcl/cluster-lookup.ts";
import { SecretEraser } from "../../export/secrets.ts";
import { decodingOptionsFrom } from "../inputs.ts";
import {
  type DecodingFlags,
  dissectorOption,
  examples,
  type Format,
  formatOption,
  maskSecretsOption,
  showSecretsOption,
  storedDissectorsOption,
} from "../options.ts";
import { reportFailure, warn } from "../output/diagnostics.ts";
import { colours, output } from "../output/output.ts";
import { printTree } from "../output/tree-printer.ts";

interface Options extends DecodingFlags {
  format: Format;
  model?: string;
  manufacturer?: string;
  showSecrets?: boolean;
}

export default function zcl(program: Command): void {
  program
    .command("zcl")
    .description("decode one bare ZCL frame, as logs print them")
    .argument("<cluster>", 'its number or name; or - to read "CLUSTER HEX" lines from standard input')
    .argument("[bytes...]", "hex, a list of numbers, or a Python byte string")
    .option("--model <text>", "the model that the device gives, such as TS0601")
    .option("--manufacturer <text>", "the manufacturer name that it gives, such as _TZE200_kzm5w4iz")
    .addOption(formatOption())
    .addOption(dissectorOption())
    .addOption(storedDissectorsOption())
    .addOption(showSecretsOption())
    .addOption(maskSecretsOption())
    .addHelpText(
      "after",
      examples(
        "zigscope zcl 0x0402 18fe0a0000295607",
        "zigscope zcl level 01 51 00 7f 03 00",
        "zigscope zcl tuya 096f0200500302000400000054 --manufacturer _TZE200_kzm5w4iz",
        'zigscope zcl on/off "[1, 163, 1]"',
        `zigscope zcl basic "b'\\x18\\x04\\x0b\\x0c\\x82'"`,
      ),
    )
    .action(run);
}

async function run(cluster: string, words: string[], options: Options): Promise<void> {
  const dissector = new Dissector(new Knowledge(), (await decodingOptionsFrom(options)).definitions);
  const { model, manufacturer } = options;
  dissector.setBareDevice(model, manufacturer);
  if ((model ?? manufacturer) !== undefined && !dissector.definitions.catalogue.product(model, manufacturer))
    warn(
      `the catalogue has no product by that name${model && manufacturer ? "" : "; give both --model and --manufacturer"}`,
    );
  if (cluster !== "-" && words.length === 0)
    throw new Error("give the frame's bytes after the cluster, as in: zigscope zcl 0x0402 18fe0a0000295607");
  if (options.format === "csv") output.line(csvLine(["cluster", "sequence", "summary", "problems"]));
  if (cluster !== "-") {
    print(dissector, cluster, words.join(" "), options);
    return output.flush();
  }

  let number = 0;
  for await (const line of pipedLines(process.stdin)) {
    number++;
    const [, quoted, bare, bytes] = /^\s*(?:"([^"]*)"|([^\s,;]+))[\s,;]*(.*)$/.exec(line) ?? [];
    if (bytes === undefined || bare?.startsWith("#")) continue;
    try {
      print(dissector, quoted ?? bare, bytes, options);
    } catch (error) {
      reportFailure(new Error(`line ${number}: ${(error as Error).message}`));
    }
    await output.flush();
  }
}

function bytesIn(text: string): Uint8Array {
  try {
    return parsePastedBytes(text)[0];
  } catch (error) {
    throw new Error(`cannot read the frame's bytes: ${(error as Error).message}`);
  }
}

function print(
  dissector: Dissector,
  cluster: string,
  text: string,
  { format, showSecrets, maskSecrets }: Options,
): void {
  const sink = new TreeSink(showSecrets);
  const [id, bytes] = [clusterIdOf(cluster, dissector.definitions), bytesIn(text)];
  if (maskSecrets) new SecretEraser(dissector.definitions).erase(dissector.dissectBareZcl(id, bytes), bytes);
  const packet = dissector.dissectBareZcl(id, bytes, sink);
  const summary = summarise(packet);
  if (format === "ndjson") output.json({ ...zclJson(packet), summary });
  else if (format === "csv")
    output.line(
      csvLine([
        subjectOf(packet),
        zclJson(packet).sequence ?? "",
        summary,
        packet.problems.map(({ message }) => message).join("; "),
      ]),
    );
  else {
    output.line(`${colours.cyan(subjectOf(packet))}: ${colours.bold(summary)}`);
    printTree(sink.tree(packet), 1);
  }
}
