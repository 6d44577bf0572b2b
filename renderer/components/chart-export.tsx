import { ImageDown } from "lucide-react";
import type { ReactNode, RefObject } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { nameAfterCapture, saveFile } from "../files/save-file.ts";
import { MenuButton } from "./menu.tsx";
import { toastError } from "./toast.tsx";

const PNG_SCALE = 2;
/** Firefox's limit, in pixels. */
const MAX_CANVAS_SIDE = 32_000;

/** Draws a chart afresh for a file, where the one on the page is only a part of it. */
export type DrawChart = () => Promise<ReactNode>;

const INHERITED_STYLES = [
  ...["fill", "fill-opacity", "visibility", "color", "paint-order", "shape-rendering"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...["font-family", "font-size", "font-style", "font-variant", "font-weight", "text-anchor", "dominant-baseline"],
];
const STYLE_DEFAULTS: Record<string, string> = { opacity: "1", display: "inline", "stop-color": "rgb(0, 0, 0)" };
const DRAWING_STYLES = [...INHERITED_STYLES, ...Object.keys(STYLE_DEFAULTS)];

/** A file that stands alone: the page's styles are written into each element, and the serialiser keeps text as text. */
function standaloneSvg(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  const styles = new Map<Element | null, string[]>();
  [chart, ...chart.querySelectorAll("*")].forEach((original, index) => {
    const computed = getComputedStyle(original);
    const own = DRAWING_STYLES.map((name) => computed.getPropertyValue(name));
    const inherited = styles.get(original.parentElement);
    styles.set(original, own);
    // Only what it would not have anyway, as a long diagram has a hundred thousand elements.
    const isNeeded = (name: string, place: number): boolean =>
      own[place] !== (STYLE_DEFAULTS[name] ?? inherited?.[place]) ||
      original.hasAttribute(name) ||
      copies[index].style.getPropertyValue(name) !== "";
    copies[index].removeAttribute("class");
    for (const [place, name] of DRAWING_STYLES.entries())
      if (isNeeded(name, place)) copies[index].style.setProperty(name, own[place]);
  });
  const { width, height } = chart.getBoundingClientRect();
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  // XML cannot hold control characters, and a device's name can.
  return new XMLSerializer().serializeToString(copy).replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]|\p{Cs}/gu, "\ufffd");
}

/** The page's styles reach only what is in the page, so it is drawn there, out of sight. */
function standaloneDrawing(drawing: ReactNode): string {
  const host = document.body.appendChild(document.createElement("div"));
  Object.assign(host.style, { position: "fixed", inset: "0 100% 100% 0", overflow: "hidden" });
  const root = createRoot(host);
  try {
    flushSync(() => root.render(drawing));
    return standaloneSvg(host.querySelector("svg") as SVGSVGElement);
  } finally {
    root.unmount();
    host.remove();
  }
}

async function pngOf(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, MAX_CANVAS_SIDE / Math.max(image.width, image.height));
  if (scale < 1)
    throw new Error("This is too long for a PNG. Save it as SVG, or narrow it with the filter or a time span.");
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** `name` goes into the file's name, after the capture's. */
export function ChartExport({
  chart,
  name,
}: {
  chart: RefObject<SVGSVGElement | DrawChart | null>;
  name: string;
}): ReactNode {
  const save = async (kind: "svg" | "png"): Promise<void> => {
    if (!chart.current) return;
    const svg =
      typeof chart.current === "function" ? standaloneDrawing(await chart.current()) : standaloneSvg(chart.current);
    saveFile(nameAfterCapture(`${name}.${kind}`), kind === "svg" ? svg : await pngOf(svg));
  };
  return (
    <MenuButton
      label="Save the chart"
      className="button quiet icon"
      items={() => [
        { label: "Save as SVG", disabled: !chart.current, run: () => save("svg").catch(toastError) },
        { label: "Save as PNG", disabled: !chart.current, run: () => save("png").catch(toastError) },
      ]}
    >
      <ImageDown />
    </MenuButton>
  );
}
