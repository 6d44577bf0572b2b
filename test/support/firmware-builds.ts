import { join } from "../../captures/samples/joining.ts";
import { Cluster, settledHome } from "./scenario.ts";

/** A lamp joins, is switched every few seconds and reports. The options say how its firmware behaves. */
export function firmwareRun({
  commands = 40,
  replyS = 0.02,
  refusesEvery = 0,
  reportsEvery = 4,
  ieee = "00:17:88:01:0b:5c:a7:11",
} = {}) {
  const { scenario, net, well, hub } = settledHome();
  const lamp = net.router({ address: 0x2c3d, ieee });
  join(net, lamp);
  well.identify(lamp, { manufacturer: "Acme", model: "Bulb A" });
  for (let count = 1; count <= commands; count++) {
    net.wait(3).zcl(hub, lamp, Cluster.onOff, [0x01, count, 0x02]);
    net.wait(replyS).zcl(lamp, hub, Cluster.onOff, [0x18, count, 0x0b, 0x02, count % refusesEvery === 0 ? 0x01 : 0x00]);
    if (count % reportsEvery === 0)
      net.wait(0.5).zcl(lamp, hub, Cluster.onOff, [0x18, 255 - count, 0x0a, 0, 0, 0x10, count & 1]);
    if (count % 5 === 0)
      for (const router of [lamp, hub, scenario.lamp, scenario.plug, scenario.farLamp]) well.linkStatus(router);
  }
  return scenario;
}
