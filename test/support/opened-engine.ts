import { onTestFinished } from "vitest";
import { Engine } from "../../main/engine.ts";
import { scratchFolder } from "./cli.ts";

/** The window's engine with these files read and analysed, until the test ends. */
export async function openedEngine(...files: string[]) {
  const engine = new Engine("browser", scratchFolder());
  onTestFinished(() => engine.stop());
  await engine.launch({ files });
  await engine.loaded();
  return engine;
}
