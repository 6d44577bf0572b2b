import { useWorkspace } from "../../engine/engine.ts";

const DIGIT_WIDTH = 8.2;

/** How wide a column must be for this capture's frame numbers, and for its title with a sort arrow. */
export const useFrameWidth = (): number =>
  useWorkspace(({ frames }) => Math.max(62, 15 + Math.ceil(String(frames).length * DIGIT_WIDTH)));
