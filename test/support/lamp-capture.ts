import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { join } from "../../captures/samples/joining.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "./cli.ts";

/** A lamp that joins, is toggled, refuses a command, and reports 21.5 °C once a second. Its name is markup. */
export function lampCapture(reports = 100, { joins = true } = {}) {
  const net = new SyntheticNetwork();
  const lamp = net.router({ address: 0x1a2b });
  if (joins) join(net, lamp);
  net.wait(1);
  net.zcl(lamp, net.coordinator, 0x0000, `18 01 0a 0500 42 08 ${Buffer.from("=<b>Lamp").toString("hex")}`);
  net.wait(1);
  const toggle = net.zcl(net.coordinator, lamp, 0x0006, "01 2a 02").frame;
  const answer = net.zcl(lamp, net.coordinator, 0x0006, "18 2a 0b 02 00").frame;
  net.wait(1);
  const refused = net.zcl(net.coordinator, lamp, 0x0008, "01 2b 00 7f 0300").frame;
  const refusal = net.zcl(lamp, net.coordinator, 0x0008, "18 2b 0b 00 81").frame;
  const reported = Array.from({ length: reports }, (_, index) => {
    net.wait(1);
    return net.zcl(lamp, net.coordinator, 0x0402, `18 ${(index & 0xff).toString(16).padStart(2, "0")} 0a 0000 29 6608`)
      .frame;
  });
  const path = joinPath(scratchFolder(), "lamp.pcapng");
  writeFileSync(path, net.pcapng());
  return { path, frames: net.frames, count: net.frames.length, toggle, answer, refused, refusal, reported };
}
