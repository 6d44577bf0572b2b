// The bits of each header's control field, once. `control & NwkControl.security` tests a flag, and
// `bitsOf(control, NwkControl.version)` reads a number.

/** IEEE 802.15.4. */
export const MacControl = {
  frameType: 0x0007,
  security: 0x0008,
  framePending: 0x0010,
  ackRequest: 0x0020,
  panIdCompression: 0x0040,
  reserved: 0x0080,
  /** These two came with the 2015 revision. */
  sequenceSuppressed: 0x0100,
  informationElements: 0x0200,
  destinationMode: 0x0c00,
  version: 0x3000,
  /** The bit of `version` that the 2003 and 2006 revisions leave clear. */
  since2015: 0x2000,
  sourceMode: 0xc000,
} as const;

/** The values of `destinationMode` and `sourceMode`. */
export const AddressMode = { none: 0, reserved: 1, short: 2, long: 3 } as const;

/** Of the MAC's own security header, which Zigbee does not use. */
export const MacSecurityControl = {
  level: 0x07,
  keyIdMode: 0x18,
  /** These two came with the 2015 revision. */
  counterSuppressed: 0x20,
  slotInNonce: 0x40,
  reserved: 0x80,
} as const;

export const NwkControl = {
  frameType: 0x0003,
  version: 0x003c,
  discoverRoute: 0x00c0,
  multicast: 0x0100,
  security: 0x0200,
  sourceRoute: 0x0400,
  destinationIeee: 0x0800,
  sourceIeee: 0x1000,
  endDeviceInitiator: 0x2000,
} as const;

/** The values of `NwkControl.version`. Zigbee PRO has that of 2006. */
export const NwkVersion = { zigbee2004: 1, zigbee2006: 2, greenPower: 3 } as const;

/** Of the auxiliary security header, at the NWK and APS layers alike. */
export const SecurityControl = { level: 0x07, keyId: 0x18, extendedNonce: 0x20 } as const;

export const ApsControl = {
  frameType: 0x03,
  delivery: 0x0c,
  acknowledgesCommand: 0x10,
  security: 0x20,
  ackRequest: 0x40,
  extendedHeader: 0x80,
} as const;

export const ApsExtendedControl = { fragmentation: 0x03 } as const;

export const ZclControl = {
  frameType: 0x03,
  manufacturerSpecific: 0x04,
  toClient: 0x08,
  disableDefaultResponse: 0x10,
  reserved: 0xe0,
} as const;

/** Green Power's frame control is one byte, which begins as the NWK's does. */
export const GpControl = {
  frameType: NwkControl.frameType,
  version: NwkControl.version,
  autoCommissioning: 0x40,
  extended: 0x80,
} as const;

export const GpExtendedControl = {
  application: 0x07,
  securityLevel: 0x18,
  individualKey: 0x20,
  receivesAfterSending: 0x40,
  toDevice: 0x80,
} as const;
