// SVG text has no ellipsis of its own.
const context = new OffscreenCanvas(0, 0).getContext("2d") as OffscreenCanvasRenderingContext2D;
let font: string | undefined;

/** In the window's own font, whose digits are all as wide as a zero. */
export function textWidth(text: string): number {
  if (font === undefined) {
    const { fontSize, fontFamily } = getComputedStyle(document.body);
    context.font = font = `${fontSize} ${fontFamily}`;
  }
  return context.measureText(text.replace(/\d/g, "0")).width;
}

/** As much of the text as fits, ending in "…" if that is not all. */
export function fitText(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const letters = [...text];
  const cut = (length: number): string => `${letters.slice(0, length).join("").trimEnd()}…`;
  let [fitting, tooLong] = [0, letters.length];
  while (tooLong - fitting > 1) {
    const middle = (fitting + tooLong) >>> 1;
    if (textWidth(cut(middle)) <= width) fitting = middle;
    else tooLong = middle;
  }
  return fitting === 0 ? "" : cut(fitting);
}
