import { home } from "../../support/scenario.ts";

export const TOGGLE = "01 2a 02";
export const TOGGLED = "18 2a 0b 02 00";
export const READ = "10 2a 00 0000";

/** The hub asks the lamp, which replies. */
export function ask(cluster: number, request: string, reply: string) {
  const { scenario, net, hub, lamp } = home();
  net.zcl(hub, lamp, cluster, request);
  net.zcl(lamp, hub, cluster, reply);
  return scenario.idle(15);
}
