import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { bytes, integer } from "../../captures/samples/bytes.ts";
import { Hub, TEMPERATURE } from "../../captures/samples/hub.ts";
import { join } from "../../captures/samples/joining.ts";
import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { scratchFolder } from "./cli.ts";

const NO_VALUE = -0x8000;

/**
 * A sensor, whose name is markup, agrees to report every 10 to 60 s and refuses to report its humidity. It reports 20 °C,
 * 21 °C, no value and 22 °C, 30 s apart, and 23 °C after five minutes. Meanwhile a lamp reports On, Off and On, and
 * refuses three commands.
 */
export function sensorCapture() {
  const net = new SyntheticNetwork();
  const hub = new Hub(net);
  const { coordinator } = net;
  const [lamp, sensor] = [net.router({ address: 0x1a2b }), net.router({ address: 0x52d4 })];
  const send = (from, to, cluster: number, control: string, ...rest) =>
    net.wait(0.05).zcl(from, to, cluster, bytes(control, from.next("zcl"), ...rest)).frame;
  const idle = (seconds: number) => {
    for (let left = seconds; left > 0; left -= 10) {
      net.wait(10);
      hub.linkStatus(coordinator);
    }
  };

  join(net, lamp);
  const switched = [send(lamp, coordinator, 0x0006, "18", "0a 0000 10 01")];
  hub.identify(sensor, { manufacturer: "Tervo", model: "<b>T1&", deviceType: 0x0302, servers: [] });
  hub.bind(sensor, TEMPERATURE.cluster);
  const configure = net.zcl(coordinator, sensor, 0x0402, "10 70 06 00 0000 29 0a00 3c00 3200").frame;
  const accepted = net.wait(0.05).zcl(sensor, coordinator, 0x0402, "18 70 07 00").frame;
  net.wait(0.05).zcl(coordinator, sensor, 0x0405, "10 71 06 00 0000 21 0a00 3c00 3200");
  const refused = net.wait(0.05).zcl(sensor, coordinator, 0x0405, "18 71 07 8c 00 0000").frame;

  const report = (after: number, value: number) => {
    idle(after);
    return send(sensor, coordinator, 0x0402, "18", "0a 0000 29", integer(value, 2));
  };
  const reports = [2000, 2100, NO_VALUE, 2200].map((value) => report(30, value));
  switched.push(send(lamp, coordinator, 0x0006, "18", "0a 0000 10 00"));
  const commands = ["80", "81", "82"].map((sequence) => {
    idle(50);
    const request = net.zcl(coordinator, lamp, 0x0008, `01 ${sequence} 00 7f 0300`).frame;
    return { request, refusal: net.wait(0.05).zcl(lamp, coordinator, 0x0008, `18 ${sequence} 0b 00 81`).frame };
  });
  switched.push(send(lamp, coordinator, 0x0006, "18", "0a 0000 10 01"));
  reports.push(report(150, 2300));
  idle(20);

  const path = joinPath(scratchFolder(), "sensor.pcapng");
  writeFileSync(path, net.pcapng());
  const timeOf = (frame: number) => net.frames[frame - 1].time;
  return { path, frames: net.frames, timeOf, configure, accepted, refused, reports, switched, commands };
}
