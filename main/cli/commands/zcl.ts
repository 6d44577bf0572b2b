import type { Command } from "commander";
import { csvLine } from "../../../analysis/results/csv.ts";
import { pipedLines } from "../../../captures/formats/lines.ts";
import { UNLOGGED_CLUSTER } from "../../../captures/frame.ts";
import type { PastedMessage } from "../../../captures/logs/pasted-line.ts";
import { Dissector } from "../../../dissectors/dissector.ts";
import { Knowledge } from "../../../dissectors/knowledge/knowledge.ts";
import { hex16 } from "../../../dissectors/notation.ts";
import { zclJson } from "../../../dissectors/output/json.ts";
import { subjectOf, summarise } from "../../../dissectors/output/summary.ts";
import { TreeSink } from "../../../dissectors/output/tree.ts";
import { doubtAbout, parsePastedBytes } from "../../../dissectors/pasted-bytes.ts";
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
    .argument("[bytes...]", "hex, a list of numbers, a Python byte string, or a line of a gateway's log")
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
  // A line of a log names its own cluster.
  const logged = cluster === "-" ? undefined : await loggedIn(words.length === 0 ? cluster : words.join(" "));
  if (cluster !== "-" && words.length === 0 && !logged)
    throw new Error("give the frame's bytes after the cluster, as in: zigscope zcl 0x0402 18fe0a0000295607");
  if (options.format === "csv") output.line(csvLine(["cluster", "sequence", "summary", "problems"]));
  if (cluster !== "-") {
    const given = words.length === 0 ? undefined : clusterIdOf(cluster, dissector.definitions);
    for (const message of logged ?? [{ cluster: given as number, bytes: bytesIn(words.join(" ")) }]) {
      const isNamed = message.cluster !== UNLOGGED_CLUSTER;
      if (isNamed && (given ?? message.cluster) !== message.cluster)
        warn(`the line is of cluster ${hex16(message.cluster)}, and is read as that`);
      print(dissector, isNamed ? message.cluster : (given ?? message.cluster), message.bytes, options);
    }
    return output.flush();
  }

  let number = 0;
  for await (const line of pipedLines(process.stdin)) {
    number++;
    const [, quoted, bare, bytes] = /^\s*(?:"([^"]*)"|([^\s,;]+))[\s,;]*(.*)$/.exec(line) ?? [];
    if (bytes === undefined || bare?.startsWith("#")) continue;
    try {
      const messages = (await loggedIn(line)) ?? [
        { cluster: clusterIdOf(quoted ?? bare, dissector.definitions), bytes: bytesIn(bytes, `line ${number}: `) },
      ];
      for (const message of messages) print(dissector, message.cluster, message.bytes, options);
    } catch (error) {
      reportFailure(new Error(`line ${number}: ${(error as Error).message}`));
    }
    await output.flush();
  }
}

/** The readers of logs are loaded only for text with words in it, which every line of a log has and bytes do not. */
async function loggedIn(text: string): Promise<PastedMessage[] | undefined> {
  if (!/[g-wyz].*[:=[(]|[g-wyz].* .*[g-wyz]/i.test(text.slice(0, 400))) return undefined;
  return (await import("../../../captures/logs/pasted-line.ts")).messagesInLine(text);
}

function bytesIn(text: string, place = ""): Uint8Array {
  try {
    const readings = parsePastedBytes(text);
    const doubt = doubtAbout(text, readings);
    if (doubt !== undefined) warn(place + doubt);
    return readings[0];
  } catch (error) {
    throw new Error(`cannot read the frame's bytes: ${(error as Error).message}`);
  }
}

function print(
  dissector: Dissector,
  cluster: number,
  bytes: Uint8Array,
  { format, showSecrets, maskSecrets }: Options,
): void {
  const sink = new TreeSink(showSecrets);
  if (maskSecrets) new SecretEraser(dissector.definitions).erase(dissector.dissectBareZcl(cluster, bytes), bytes);
  dissector.learnBareScales(cluster, bytes);
  const packet = dissector.dissectBareZcl(cluster, bytes, sink);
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
