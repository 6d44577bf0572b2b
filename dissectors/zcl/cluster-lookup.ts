import type { Definitions } from "./definitions.ts";

const squash = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]/g, "")
    .replace("color", "colour");

/** Zigbee2MQTT's logs put one of these before a cluster's name: `genOnOff`, `msTemperatureMeasurement`. */
const LOG_PREFIX = /^(gen|ms|ss|se|ha|hvac|lighting|closures)(?=[A-Z])/;

/** A cluster as people name it: 1026, 0x0402, 0402, its name, or the start of its name. */
export function clusterIdOf(text: string, definitions: Definitions): number {
  const number = /^0[\da-f]{3}$|^f[c-f][\da-f]{2}$|^ef0\d$/i.test(text)
    ? Number.parseInt(text, 16)
    : /^(0x[\da-f]+|\d+)$/i.test(text)
      ? Number(text)
      : undefined;
  if (number !== undefined) {
    if (number > 0xffff) throw new Error(`${text} is too large for a cluster's id, which is at most 0xffff`);
    return number;
  }
  const wanted = squash(text.replace(LOG_PREFIX, "").replace(/Ctrl$/, "Control").replace(/Cfg$/, "Configuration"));
  const tests: ((name: string) => boolean)[] = [
    (name) => name === wanted,
    (name) => name.startsWith(wanted),
    (name) => name.includes(wanted),
  ];
  const names =
    tests
      .map((test) => definitions.names.filter((name) => wanted !== "" && test(squash(name))))
      .find((found) => found.length > 0) ?? [];
  if (names.length === 1) return definitions.named(names[0])[0].definition.id;
  if (names.length === 0) throw new Error(`there is no cluster "${text}"; give its number, or a name such as on/off`);
  throw new Error(
    `"${text}" could be ${names.slice(0, 6).join(", ")}${names.length > 6 ? " or others" : ""}; give more of the name, or its number`,
  );
}
