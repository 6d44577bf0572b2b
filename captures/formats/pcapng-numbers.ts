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

export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const InterfaceOption = { timeResolution: 9, timeOffset: 14 } as const;
/** "ZNWK" and "ZAPS". Both begin with the key. */
export const Secrets = { networkKey: 0x5a4e574b, linkKey: 0x5a415053 } as const;
