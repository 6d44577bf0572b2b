import { CHANNELS, FIRMWARE_NAMES, type FirmwareName } from "../../captures/sniffers/settings.ts";
import type { StoredFormat } from "../storage/stored-file.ts";

/** What the Sniff panel last started, so that the next capture is one click away. */
export interface SniffChoices {
  kind: "serial" | "udp" | "replay";
  port: string;
  channel: number;
  /** Null to probe. */
  firmware: FirmwareName | null;
  udpHost: string;
  udpPort: number;
  speed: number;
}

export const CHOICES_FORMAT: StoredFormat<SniffChoices> = {
  name: "sniffing.json",
  version: 1,
  initial: { kind: "serial", port: "", channel: 11, firmware: null, udpHost: "127.0.0.1", udpPort: 17754, speed: 10 },
  isValid(data): data is SniffChoices {
    const { kind, port, channel, firmware, udpHost, udpPort, speed } = Object(data);
    return (
      ["serial", "udp", "replay"].includes(kind) &&
      typeof port === "string" &&
      CHANNELS.includes(channel) &&
      (firmware === null || FIRMWARE_NAMES.includes(firmware)) &&
      typeof udpHost === "string" &&
      Number.isInteger(udpPort) &&
      udpPort >= 0 &&
      udpPort <= 0xffff &&
      Number.isFinite(speed) &&
      speed >= 0
    );
  },
};
