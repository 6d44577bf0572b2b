import { type Branch, type Layout, layOut } from "./map-layout.ts";

addEventListener("message", ({ data }: MessageEvent<[Branch[], Layout]>) => postMessage(layOut(...data)));
