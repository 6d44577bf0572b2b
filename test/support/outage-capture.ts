import { SyntheticNetwork } from "../../captures/samples/network.ts";
import { Cluster, home } from "./scenario.ts";

/** The lamp loses power for two minutes and misses three commands, while a neighbour's network chatters under another key. */
export function outageCapture({ isOff = true } = {}) {
  const { scenario, net, well, hub, lamp, plug, farLamp } = home();
  const neighbour = new SyntheticNetwork({ air: net.air, pan: 0x7777, key: "000102030405060708090a0b0c0d0e0f" });
  const neighboursLamp = neighbour.router({ address: lamp.address });
  scenario.idle(60);
  const lost = [];
  for (let round = 0; round < 8; round++) {
    net.wait(15);
    for (const router of [hub, plug, farLamp, ...(isOff ? [] : [lamp])]) well.linkStatus(router);
    if (isOff && round % 3 === 0)
      lost.push(net.zcl(hub, lamp, Cluster.onOff, `01 0${round} 02`, { noMacAck: true }).frame);
    for (let count = 0; count < 20; count++)
      neighbour.zcl(neighboursLamp, neighbour.coordinator, Cluster.onOff, "18 01 0a 0000 10 01");
  }
  if (isOff) lamp.counters.nwkSecurity += 4000;
  scenario.idle(45);
  return { args: scenario.saved(), lost };
}
