import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "./cli.ts";

/** A transaction of each outcome, 20 s apart, with a plug (0x4c71) and a lamp (0x1a2b) behind it. The plug's name is markup. */
export function exchangesCapture() {
  const net = new SyntheticNetwork();
  const hub = net.coordinator;
  const plug = net.router({ address: 0x4c71 });
  const lamp = net.router({ address: 0x1a2b, parent: plug });
  const name = Buffer.from("=<b>Plug").toString("hex");
  const sent = {
    toggle: net.zcl(hub, lamp, 0x0006, "01 01 02", { macRetries: [0, 1] }),
    toggled: net.wait(0.1).zcl(lamp, hub, 0x0006, "18 01 0b 02 00"),
    read: net.wait(20).zcl(hub, plug, 0x0000, "00 02 00 0500 0040"),
    readInPart: net.wait(0.3).zcl(plug, hub, 0x0000, `18 02 01 0500 00 42 08 ${name} 0040 86`),
    dim: net.wait(20).zcl(hub, plug, 0x0008, "01 03 00 7f 0300"),
    refusal: net.wait(0.02).zcl(plug, hub, 0x0008, "18 03 0b 00 c3"),
    lost: net.wait(20).zcl(hub, lamp, 0x0006, "01 04 00", { noMacAck: true }),
    toGroup: net.wait(20).zcl(hub, { group: 1 }, 0x0006, "01 05 01", { relays: [] }),
    endpoints: net.wait(20).zdp(hub, plug, 0x0005, "06 714c"),
    listed: net.wait(0.02).zdp(plug, hub, 0x8005, "06 00 714c 01 01"),
    last: net.wait(20).zcl(hub, plug, 0x0006, "01 07 01"),
  };
  const path = joinPath(scratchFolder(), "home.pcapng");
  writeFileSync(path, net.pcapng());
  const timeOf = (frame: number) => net.frames[frame - 1].time;
  return { path, key: SYNTHETIC_KEY, args: [path, "--key", SYNTHETIC_KEY], timeOf, ...sent };
}
