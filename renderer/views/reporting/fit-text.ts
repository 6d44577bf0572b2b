// SVG text neither wraps nor ends in an ellipsis, so it is measured.
const ruler = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
const FAMILY = getComputedStyle(document.body).fontFamily;
const MOST_CHARACTERS = 200;

/** As reporting.css has them. */
const FONTS = { title: "600 12px", small: "11px", axis: "10.5px" };
type Font = keyof typeof FONTS;

export function textWidth(text: string, font: Font): number {
  ruler.font = `${FONTS[font]} ${FAMILY}`;
  // The page's digits are all as wide as a zero.
  return ruler.measureText(text.replace(/\d/g, "0")).width;
}

/** The text, or as much of it as fits; nothing if that would be only a letter or two. */
export function fitText(text: string, font: Font, room: number): string {
  const letters = Array.from(text.slice(0, MOST_CHARACTERS));
  const width = textWidth(letters.join(""), font);
  if (width <= room) return letters.join("");
  for (let count = Math.floor((letters.length * room) / width); count >= 4; count--) {
    const shortened = `${letters.slice(0, count).join("").trimEnd()}…`;
    if (textWidth(shortened, font) <= room) return shortened;
  }
  return "";
}
