import { toast } from "../../components/toast.tsx";
import { engine } from "../../engine/engine.ts";
import { chooseFiles } from "../../files/choose-files.ts";

/** A bad device file must not keep a capture dropped with it from opening. */
const add = (path: string): Promise<unknown> =>
  engine.deviceFiles.addFile(path).then(toast, (error: Error) => toast(error.message, true));

/** Offered every file that is dropped or opened. True if it is a device file, and so is not to be opened as a capture. */
export async function takeDeviceFile(path: string): Promise<boolean> {
  if (!(await engine.deviceFiles.isDeviceFile(path))) return false;
  await add(path);
  return true;
}

export async function chooseDeviceFiles(): Promise<void> {
  const title = "Open database.db, configuration.yaml, zigbee.db or a CSV of devices";
  for (const path of await chooseFiles({ title, multiple: true })) await add(path);
}
