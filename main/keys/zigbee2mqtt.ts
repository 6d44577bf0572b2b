// Zigbee2MQTT's configuration.yaml and secret.yaml.
import { GENERATE_EXPLAINED, KeyError, parseKey } from "../../analysis/keys/spellings.ts";
import { channelFrom, type KeyMaterial } from "./key-material.ts";

/** What Zigbee2MQTT's documentation gives as the key of a configuration that names none. */
const DEFAULT_KEY = [1, 3, 5, 7, 9, 11, 13, 15, 0, 2, 4, 6, 8, 10, 12, 13];

type Settings = Record<string, unknown>;

async function parseSettings(text: string, name: string): Promise<Settings> {
  const { parseDocument } = await import("yaml");
  // Zigbee2MQTT wants '!secret name' in quotes; Home Assistant's habit is to leave them out.
  const quoted = text
    .replace(/^([^#\n]*?:\s+)(![\w.]+ +\w+)/gm, "$1'$2'")
    .replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
  let line: number;
  try {
    const document = parseDocument(quoted, { uniqueKeys: false, logLevel: "silent" });
    if (document.errors.length === 0) return Object(document.toJS());
    line = document.errors[0].linePos?.[0].line ?? 1;
  } catch {
    throw new KeyError(
      `${name} is not valid YAML: it nests too deeply, or an alias leads nowhere or repeats too often`,
    );
  }
  // The parser's own message would quote the file.
  throw new KeyError(`${name} is not valid YAML at line ${line}`);
}

const spellingOf = (value: unknown): string => (Array.isArray(value) ? `[${value.join(", ")}]` : String(value));

export async function readZigbee2mqttSettings(
  text: string,
  name: string,
  readNeighbour: ((file: string) => Promise<string>) | undefined,
): Promise<KeyMaterial> {
  const settings = await parseSettings(text, name);
  let value = (settings.advanced as Settings | undefined)?.network_key ?? settings.network_key;
  let origin = name;
  const channel = channelFrom((settings.advanced as Settings | undefined)?.channel, name);

  const [, file, secret] = /^!([\w.]+) +(\S+)$/.exec(typeof value === "string" ? value : "") ?? [];
  if (file !== undefined) {
    origin = /\.ya?ml$/.test(file) ? file : `${file}.yaml`;
    const pointer = `${name} keeps its key in ${origin}, as "${secret}"`;
    if (readNeighbour === undefined) throw new KeyError(`${pointer}. Give that file, or paste the key from it.`);
    const secrets = await readNeighbour(origin).catch(() => {
      throw new KeyError(`${pointer}, and no such file can be read beside it. Give that file, or the key from it.`);
    });
    value = (await parseSettings(secrets, origin))[secret];
    if (value === undefined) throw new KeyError(`${pointer}, but that file has no such entry`);
  }
  if (value === "GENERATE") throw new KeyError(`${origin}: ${GENERATE_EXPLAINED}`);
  if (value === undefined || value === null) {
    value = DEFAULT_KEY;
    origin = `Zigbee2MQTT's default, as ${name} names no key`;
  }
  return {
    keys: parseKey(spellingOf(value), origin).map((key) => ({ ...key, kind: "network" })),
    addresses: [],
    channel,
  };
}
