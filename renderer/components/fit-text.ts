// SVG text neither wraps nor ends in an ellipsis, so it is measured.
import { firstWhere } from "../../dissectors/binary-search.ts";

const context = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
const MOST_CHARACTERS = 1000;
const FEWEST_CHARACTERS = 3;

/** As reporting.css has them. Without one, text is in the window's own size. */
const FONTS = { title: "600 12px", small: "11px", axis: "10.5px" };
type Font = keyof typeof FONTS;

let body: { size: string; family: string } | undefined;

export function textWidth(text: string, font?: Font): number {
  if (body === undefined) {
    const { fontSize, fontFamily } = getComputedStyle(document.body);
    body = { size: fontSize, family: fontFamily };
  }
  context.font = `${font ? FONTS[font] : body.size} ${body.family}`;
  // The page's digits are all as wide as a zero.
  return context.measureText(text.replace(/\d/g, "0")).width;
}

/** The text, or as much of it as fits with "…"; nothing if that would be only a letter or two. */
export function fitText(text: string, room: number, font?: Font): string {
  if (text.length <= MOST_CHARACTERS && textWidth(text, font) <= room) return text;
  const letters = [...text.slice(0, MOST_CHARACTERS)];
  const cut = (length: number): string => `${letters.slice(0, length).join("").trimEnd()}…`;
  const fitting = firstWhere(1, letters.length, (length) => textWidth(cut(length), font) > room) - 1;
  return fitting < FEWEST_CHARACTERS ? "" : cut(fitting);
}
