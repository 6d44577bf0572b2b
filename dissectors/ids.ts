// The ids that the network's analysis looks for.

export const ClusterId = {
  basic: 0x0000,
  powerConfiguration: 0x0001,
  identify: 0x0003,
  groups: 0x0004,
  scenes: 0x0005,
  alarms: 0x0009,
  time: 0x000a,
  binaryInput: 0x000f,
  ota: 0x0019,
  doorLock: 0x0101,
  thermostat: 0x0201,
  colourControl: 0x0300,
  illuminance: 0x0400,
  temperature: 0x0402,
  pressure: 0x0403,
  flow: 0x0404,
  humidity: 0x0405,
  iasZone: 0x0500,
  iasAce: 0x0501,
  iasWarningDevice: 0x0502,
  touchlink: 0x1000,
} as const;

export const Zdp = {
  ieeeAddress: 0x0001,
  nodeDescriptor: 0x0002,
  simpleDescriptor: 0x0004,
  activeEndpoints: 0x0005,
  announce: 0x0013,
  endDeviceBind: 0x0020,
  bind: 0x0021,
  neighbourTable: 0x0031,
  leave: 0x0034,
  permitJoining: 0x0036,
  /** Added to a request's id. */
  response: 0x8000,
} as const;

export const BasicAttribute = { applicationVersion: 0x0001, model: 0x0005, dateCode: 0x0006, build: 0x4000 } as const;

export const KeyType = { applicationLink: 3, trustCentreLink: 4 } as const;

export const UpdateStatus = { securedRejoin: 0, join: 1, left: 2, trustCentreRejoin: 3 } as const;

export const COORDINATOR = 0x0000;
export const ALL_ROUTERS = 0xfffc;
export const BROADCAST_PAN = 0xffff;
