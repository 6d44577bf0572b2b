// The converters' words, in the style of our own definitions.
import type { AttributeDefinition, DataTypeName } from "../../dissectors/define.ts";
import type { Learnt } from "./samples.ts";

const wordsOf = (name: string): string[] =>
  name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4").match(/[A-Za-z\d]+/g) ?? [];

const IN_CAPITALS = /^(co2?|voc|pm\d+|led|rgb|ph|ec|orp|tds|id|ir|uv|usb|ac|dc|rf|pir|rssi)$/;

const capitalised = (word: string): string =>
  IN_CAPITALS.test(word) ? word.toUpperCase() : word.charAt(0).toUpperCase() + word.slice(1);

/** `local_temperature` becomes `LocalTemperature`. */
export const attributeName = (name: string): string => wordsOf(name).map(capitalised).join("");

/** `setColor` becomes `Set Color`. */
export const commandName = (name: string): string => wordsOf(name).map(capitalised).join(" ");

/** `manuSpecificUbisysDeviceSetup` becomes `Ubisys Device Setup`. One that is only a number gets the vendor's name. */
export function clusterName(name: string, vendor: string): string {
  const words = wordsOf(name.replace(/cluster/gi, " ")).filter(
    (word) => !/^(manu|manufacturer|specific|custom|private)$/i.test(word),
  );
  const title = words.map(capitalised).join(" ");
  return /^[A-Za-z]/.test(title) ? title : `${commandName(vendor)} ${title}`.trim();
}

export const fieldKey = (name: string): string =>
  attributeName(name).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());

export const isSecret = (name: string): boolean => /pass(word|code)|pin_?code|(^|_)pin$/i.test(name);

export function attributeOf(learnt: Learnt, type: DataTypeName, name?: string): AttributeDefinition {
  const { keys, ...meaning } = learnt;
  const shown = name ?? keys.map(attributeName).join("/");
  return { name: shown, type, ...meaning, ...(isSecret(shown) && { secret: true }) };
}
