export const Block = {
  section: 0x0a0d0d0a,
  interface: 1,
  obsoletePacket: 2,
  simplePacket: 3,
  nameResolution: 4,
  statistics: 5,
  enhancedPacket: 6,
  journal: 9,
  secrets: 10,
  custom: 0x00000bad,
  customNotCopied: 0x40000bad,
} as const;

/** Its type, and its length twice. */
export const SMALLEST_BLOCK_BYTES = 12;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
/** Any block with options may have these. */
export const CommonOption = { end: 0, comment: 1 } as const;
export const PacketOption = { dropCount: 4 } as const;
export const SectionOption = { application: 4 } as const;
export const InterfaceOption = { description: 3, timeResolution: 9, timeOffset: 14 } as const;
/** "ZNWK" and "ZAPS". Both begin with the key. */
export const Secrets = { networkKey: 0x5a4e574b, linkKey: 0x5a415053 } as const;

/** The description by which messages from a log are known again in a file that we wrote. */
export const LOGGED_INTERFACE = "Messages from a coordinator's log; the MAC, NWK and APS headers are made up";
