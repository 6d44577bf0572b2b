// openHAB's Zigbee binding, whose library logs every APS frame whole, in both directions.
import { bytesOfHex } from "../../hex.ts";
import { after, hexNumberAfter, numberAfter, wordAfter } from "../fields.ts";
import { FIRST_BROADCAST, type LogDialect, type Transcript } from "../message.ts";

function readFrame(text: string, log: Transcript): boolean {
  const incoming = text.startsWith("RX");
  const address = (name: string): string[] => /^(\w+)(?:\/(\d+))?/.exec(after(text, name))?.slice(1) ?? [];
  const [source, sourceEndpoint] = address("sourceAddress");
  const [destination, destinationEndpoint] = address("destinationAddress");
  // Until 2019 addresses and clusters were decimal. Since then the coordinator is 0000, and no longer 0.
  const isHex = [source, destination, wordAfter(text, "cluster")].every((digits) => digits?.length === 4);
  const number = (digits: string): number => Number(isHex ? `0x${digits}` : digits);
  const hex = /^((?:[\da-f]{2} ?)+)\]/i.exec(after(text, "payload"))?.[1];
  const profile = wordAfter(text, "profile");
  const to = number(destination);
  const isToGroup = wordAfter(text, "addressMode") === "GROUP";
  return log.message({
    incoming,
    peer: { short: incoming ? number(source) : to },
    group: isToGroup && !incoming ? to : undefined,
    broadcast: to >= FIRST_BROADCAST ? to : undefined,
    sourceEndpoint: Number(sourceEndpoint),
    destinationEndpoint: Number(destinationEndpoint),
    profile: Number(profile.length === 4 ? `0x${profile}` : profile),
    cluster: number(wordAfter(text, "cluster")),
    payload: hex === undefined ? undefined : bytesOfHex(hex),
    lqi: hexNumberAfter(text, "lqi"),
    rssi: numberAfter(text, "rssi"),
  });
}

export const OPENHAB: LogDialect = {
  name: "openHAB",
  signs: {
    program: /tsystems\.zigbee|binding\.zigbee/,
    debug: /\[DEBUG\] \[.{0,40}tsystems\.zigbee/,
    advice: "enter log:set debug com.zsmartsystems.zigbee at its console, and repeat what went wrong",
  },
  kinds: [{ marker: /[RT]X APS: ZigBeeApsFrame \[/, read: readFrame }],
};
