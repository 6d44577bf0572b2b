const wordsOf = (name: string): string[] =>
  name
    // So that Sinopé keeps its last letter.
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

/** `MeasuredValue` and `On/Off` become `measured_value` and `on_off`. */
export const snakeCase = (name: string): string => wordsOf(name).join("_");

const ABBREVIATIONS = new Set(
  "ieee nwk aps mac pan pin lqi rssi gts utc dst rfid gpd mic tx rx url cie zcl x y".split(" "),
);

/** `extendedPanId` becomes `Extended PAN id`. */
export function labelOf(key: string): string {
  const label = wordsOf(key)
    .map((word) => (ABBREVIATIONS.has(word) ? word.toUpperCase() : word))
    .join(" ");
  return label.charAt(0).toUpperCase() + label.slice(1);
}

/** A label in the middle of a sentence: `Transition time` loses its capital, `PAN id` keeps it. */
export const inSentence = (label: string): string =>
  /^[A-Z][a-z]+( |$)/.test(label) ? label.charAt(0).toLowerCase() + label.slice(1) : label;
