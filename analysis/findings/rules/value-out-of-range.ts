import { ClusterId, MeasurementAttribute, PowerAttribute } from "../../../dissectors/ids.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";
import type { ValueViolation } from "../value-constraints.ts";
import { lastValue, valueOccurrence } from "../value-constraints.ts";

const OUT_OF_RANGE: FindingKind = {
  code: "value-out-of-range",
  title: "A value lies outside its declared range",
  severity: "warning",
  cause: "The sensor is faulty, or its firmware scales the value or the limits wrongly.",
  cure: "Distrust these readings, and look for a firmware update.",
};

const MEASUREMENTS: number[] = [
  ClusterId.illuminance,
  ClusterId.temperature,
  ClusterId.pressure,
  ClusterId.flow,
  ClusterId.humidity,
];
/** 100 %, in hundredths and in halves. */
const FULL_HUMIDITY = 10_000;
const FULL_BATTERY = 200;

export default defineRule("values", [OUT_OF_RANGE], function* (facts) {
  for (const device of facts.devices.proven)
    for (const violation of violationsOf(device)) yield valueOccurrence(facts, OUT_OF_RANGE, violation);
});

/** Declared limits do not change, so the extremes of the whole capture are held against them. */
function* violationsOf(device: Device): Iterable<ValueViolation> {
  const { values } = device;
  for (const attribute of values.all()) {
    const { endpoint, cluster, id, lowest, highest } = attribute;
    if (attribute.manufacturer !== ABSENT) continue;
    const [low, high] = [lowest, highest].map(({ frame }) => ({ attribute, frame }));
    const isOverFull =
      (cluster === ClusterId.humidity && id === MeasurementAttribute.value && highest.raw > FULL_HUMIDITY) ||
      (cluster === ClusterId.powerConfiguration &&
        id === PowerAttribute.batteryPercentage &&
        highest.raw > FULL_BATTERY);
    if (isOverFull) yield { device, text: "{0} is more than 100 %", values: [high] };
    if (isOverFull || id !== MeasurementAttribute.value || !MEASUREMENTS.includes(cluster)) continue;
    const [min, max] = [MeasurementAttribute.min, MeasurementAttribute.max].map((limit) =>
      values.numeric(endpoint, cluster, limit),
    );
    // Firmware that declares no range often gives 0 for both.
    if (min && max ? min.raw >= max.raw : (min ?? max)?.raw === 0) continue;
    const isTooDarkToMeasure = cluster === ClusterId.illuminance && lowest.raw === 0;
    if (min && lowest.raw < min.raw && !isTooDarkToMeasure)
      yield { device, text: "{0} is below its {1}", values: [low, lastValue(min)] };
    if (max && highest.raw > max.raw) yield { device, text: "{0} is above its {1}", values: [high, lastValue(max)] };
  }
}
