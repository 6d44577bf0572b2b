import { Keyring } from "../security/keyring.ts";
import { DeviceLists } from "./device-lists.ts";
import { Fragments } from "./fragments.ts";
import { Networks } from "./networks.ts";
import { Nodes } from "./nodes.ts";
import { TouchlinkKeys } from "./touchlink-keys.ts";

/** What other frames of the capture tell about how one frame is to be read. `learn` fills it. */
export class Knowledge {
  readonly keyring = new Keyring();
  readonly nodes = new Nodes();
  readonly deviceLists = new DeviceLists(this.nodes);
  readonly networks = new Networks();
  readonly fragments = new Fragments();
  readonly touchlink = new TouchlinkKeys(this.keyring);
  /** Whether a proxy has passed on an encrypted Green Power command. It is opened each time that it is read. */
  hasEncryptedForwards = false;
}
