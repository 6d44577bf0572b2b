// On Linux the deb's link in /usr/bin, the menu entry and the AppImage all start the file `zigscope`. So the launcher
// takes that name, and Electron another.
import { chmod, copyFile, rename } from "node:fs/promises";
import { join } from "node:path";

export default async function afterPack({ appOutDir, electronPlatformName }) {
  if (electronPlatformName !== "linux") return;
  const command = join(appOutDir, "zigscope");
  await rename(command, `${command}-app`);
  await copyFile(new URL("zigscope", import.meta.url), command);
  await chmod(command, 0o755);
}
