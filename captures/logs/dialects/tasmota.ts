// Tasmota's Zigbee bridge, at log level 3 or 4.

import { bytesOfStrictHex } from "../../hex.ts";
import { after, hexAfter, ieeeOf, numberAfter, wordAfter, ZclControl, zclHeader } from "../fields.ts";
import { BROADCAST_TO_AWAKE, type LogDialect, type Transcript } from "../message.ts";
import { zStackIncoming } from "./z-stack-incoming.ts";

function readReceived(text: string, log: Transcript): boolean {
  const control = numberAfter(text, "fc");
  const manufacturer = control & ZclControl.manufacturer ? numberAfter(text, "manuf") : undefined;
  const hex = /^"(\w*)"/.exec(after(text, "payload"))?.[1];
  const fields = hex === undefined ? undefined : bytesOfStrictHex(hex);
  return log.message({
    ...zStackIncoming(text),
    payload:
      fields && control >= 0
        ? [...zclHeader(control, manufacturer, numberAfter(text, "transact"), numberAfter(text, "cmdid")), ...fields]
        : undefined,
    lqi: numberAfter(text, "LinkQuality|linkquality"),
  });
}

/** The line has no header, so it does not say whether the command is the cluster's own or a general one. */
function readSent(text: string, log: Transcript): boolean {
  const group = numberAfter(text, "group") || undefined;
  return (
    hexAfter(text, "send") !== undefined &&
    log.message({
      incoming: false,
      peer: { short: group === undefined ? numberAfter(text, "device") : BROADCAST_TO_AWAKE },
      group,
      destinationEndpoint: numberAfter(text, "endpoint"),
      cluster: numberAfter(text, "cluster"),
      payload: [],
    })
  );
}

export const TASMOTA: LogDialect = {
  name: "Tasmota",
  signs: {
    program: /\d (?:ZIG|MQT|RSL): /,
    advice: "enter WebLog 3 at its console, and repeat what went wrong",
  },
  kinds: [
    { marker: /"ZbZCLReceived":\{/, read: readReceived },
    { marker: /ZigbeeZCLSend device: /, read: readSent },
    {
      marker: /"IEEEAddr":"0x\w{16}","ShortAddr"/,
      read: (text, log) =>
        log.device({ short: numberAfter(text, "ShortAddr"), ieee: ieeeOf(wordAfter(text, "IEEEAddr")) }),
    },
    {
      marker: /"Device":"0x\w{4}","Name":"/,
      read: (text, log) =>
        log.device({ short: numberAfter(text, "Device"), name: /"Name":"([^"]{1,200})"/.exec(text)?.[1] }),
    },
  ],
};
