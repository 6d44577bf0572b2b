import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The folder for everything that zigscope keeps between runs. It may not exist yet. */
export function homeFolder(): string {
  const { ZIGSCOPE_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (ZIGSCOPE_HOME) return resolve(ZIGSCOPE_HOME);
  if (process.platform === "win32") return join(APPDATA || join(homedir(), "AppData", "Roaming"), "zigscope");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "zigscope");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "zigscope");
}
