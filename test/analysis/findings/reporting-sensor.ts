import { bytes } from "../../../captures/samples/bytes.ts";
import { TEMPERATURE, typedValue } from "../../../captures/samples/hub.ts";
import { Cluster, home } from "../../support/scenario.ts";

/** The sensor is bound, agrees to report its temperature by this rule, and reports 21 °C. */
export function reportingSensor(rule = { min: 10, max: 60, change: 50 }) {
  const cast = home();
  const { scenario, net, well, hub, sensor } = cast;
  well.bind(sensor, Cluster.temperature);
  well.configure(sensor, TEMPERATURE, rule);
  const reportAfter = (seconds: number, value = 2100, options = {}) => {
    scenario.idle(seconds);
    const report = bytes(0x18, sensor.next("zcl"), "0a 0000", typedValue(TEMPERATURE, value));
    return net.zcl(sensor, hub, Cluster.temperature, report, options).frame;
  };
  return { ...cast, reportAfter, first: reportAfter(1) };
}
