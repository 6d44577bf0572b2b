import { DECONZ } from "./dialects/deconz.ts";
import { HUBITAT } from "./dialects/hubitat.ts";
import { OPENHAB } from "./dialects/openhab.ts";
import { SILABS_CONSOLE } from "./dialects/silabs-console.ts";
import { TASMOTA } from "./dialects/tasmota.ts";
import { ZHA } from "./dialects/zha.ts";
import { ZIGATE } from "./dialects/zigate.ts";
import { ZIGBEE2MQTT } from "./dialects/zigbee2mqtt.ts";
import type { LogDialect } from "./message.ts";

/** Every line is tried against all of them, as a log may mix programs. */
export const DIALECTS: LogDialect[] = [ZIGBEE2MQTT, ZHA, ZIGATE, DECONZ, HUBITAT, TASMOTA, OPENHAB, SILABS_CONSOLE];
