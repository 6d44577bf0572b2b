import { ImageDown } from "lucide-react";
import type { ReactNode, RefObject } from "react";
import { nameAfterCapture, saveFile } from "../files/save-file.ts";
import { MenuButton } from "./menu.tsx";

const PNG_SCALE = 2;
const MAX_CANVAS_SIDE = 16_000;

const DRAWING_STYLES = [
  ...["fill", "fill-opacity", "opacity", "display", "visibility", "color", "paint-order", "shape-rendering"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...[
    "font-family",
    "font-size",
    "font-style",
    "font-variant",
    "font-weight",
    "text-anchor",
    "dominant-baseline",
    "stop-color",
  ],
];

/** A file that stands alone: the page's styles are written into each element, and the serialiser keeps text as text. */
function standaloneSvg(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  [chart, ...chart.querySelectorAll("*")].forEach((original, index) => {
    const style = getComputedStyle(original);
    copies[index].removeAttribute("class");
    for (const name of DRAWING_STYLES) copies[index].style.setProperty(name, style.getPropertyValue(name));
  });
  const { width, height } = chart.getBoundingClientRect();
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.style.background = getComputedStyle(document.body).backgroundColor;
  // XML cannot hold control characters, and a device's name can.
  return new XMLSerializer().serializeToString(copy).replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]|\p{Cs}/gu, "\ufffd");
}

async function pngOf(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, MAX_CANVAS_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** `name` goes into the file's name, after the capture's. */
export function ChartExport({ chart, name }: { chart: RefObject<SVGSVGElement | null>; name: string }): ReactNode {
  const save = async (kind: "svg" | "png"): Promise<void> => {
    if (!chart.current) return;
    const svg = standaloneSvg(chart.current);
    saveFile(nameAfterCapture(`${name}.${kind}`), kind === "svg" ? svg : await pngOf(svg));
  };
  return (
    <MenuButton
      label="Save the chart"
      className="button quiet icon"
      items={() => [
        { label: "Save as SVG", disabled: !chart.current, run: () => save("svg") },
        { label: "Save as PNG", disabled: !chart.current, run: () => save("png") },
      ]}
    >
      <ImageDown />
    </MenuButton>
  );
}
