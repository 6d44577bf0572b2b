declare module "pcap-parser" {
  import type { EventEmitter } from "node:events";

  export interface ParsedPacket {
    header: { timestampSeconds: number; timestampMicroseconds: number; originalLength: number };
    data: Buffer;
  }

  const pcapParser: { parse(stream: EventEmitter & { pause(): void; resume(): void }): EventEmitter };
  export default pcapParser;
}
