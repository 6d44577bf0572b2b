// Every Zigbee id that code names, once. The tables of names and layouts are with each layer and cluster.

export const COORDINATOR = 0x0000;
/** The short addresses from here on are broadcasts. */
export const FIRST_BROADCAST = 0xfff8;
export const ALL_ROUTERS = 0xfffc;
/** Those whose receiver is on when idle. */
export const ALL_AWAKE = 0xfffd;
/** The MAC's broadcast address, and the NWK's for all devices. */
export const BROADCAST = 0xffff;
export const BROADCAST_PAN = 0xffff;
export const BROADCAST_ENDPOINT = 0xff;

/** The IEEE addresses that stand for none. */
export const ZERO_IEEE = "00:00:00:00:00:00:00:00";
export const NO_IEEE: ReadonlySet<string> = new Set([ZERO_IEEE, "ff:ff:ff:ff:ff:ff:ff:ff"]);

/** The bits of a beacon's superframe specification. */
export const Superframe = { associationPermit: 0x8000 } as const;

export const MacCommand = {
  associationRequest: 0x01,
  associationResponse: 0x02,
  dataRequest: 0x04,
  orphanNotification: 0x06,
  beaconRequest: 0x07,
  coordinatorRealignment: 0x08,
} as const;

export const AssociationStatus = { success: 0x00, panAtCapacity: 0x01 } as const;

/** The bits of the MAC capability byte, which announcements and node descriptors carry too. */
export const Capability = { router: 0x02, mainsPowered: 0x04, receiverOnWhenIdle: 0x08 } as const;

export const NwkCommand = {
  routeRequest: 0x01,
  routeReply: 0x02,
  networkStatus: 0x03,
  leave: 0x04,
  routeRecord: 0x05,
  rejoinRequest: 0x06,
  rejoinResponse: 0x07,
  linkStatus: 0x08,
  networkReport: 0x09,
  networkUpdate: 0x0a,
  commissioningRequest: 0x0e,
  commissioningResponse: 0x0f,
} as const;

/** The codes of the Network Status command. */
export const NwkStatus = {
  noRoute: 0x00,
  treeLinkFailure: 0x01,
  nonTreeLinkFailure: 0x02,
  noRoutingCapacity: 0x04,
  noIndirectCapacity: 0x05,
  indirectTransactionExpiry: 0x06,
  parentLinkFailure: 0x09,
  sourceRouteFailure: 0x0b,
  manyToOneRouteFailure: 0x0c,
  addressConflict: 0x0d,
  badFrameCounter: 0x11,
} as const;

export const NwkLeaveOption = { rejoin: 0x20, request: 0x40, removeChildren: 0x80 } as const;
export const ZdpLeaveOption = { removeChildren: 0x40, rejoin: 0x80 } as const;
export const LinkStatusOption = { count: 0x1f, firstFrame: 0x20, lastFrame: 0x40 } as const;

export const ApsCommand = {
  transportKey: 0x05,
  updateDevice: 0x06,
  removeDevice: 0x07,
  requestKey: 0x08,
  switchKey: 0x09,
  tunnel: 0x0e,
  verifyKey: 0x0f,
  confirmKey: 0x10,
} as const;

/** Of Transport Key. Request Key has a numbering of its own. */
export const KeyType = {
  trustCentreMaster: 0,
  network: 1,
  applicationMaster: 2,
  applicationLink: 3,
  trustCentreLink: 4,
  highSecurityNetwork: 5,
} as const;
export const RequestedKeyType = { applicationLink: 2 } as const;

export const UpdateStatus = { securedRejoin: 0, join: 1, left: 2, trustCentreRejoin: 3 } as const;

export const ProfileId = {
  zdp: 0x0000,
  homeAutomation: 0x0104,
  smartEnergy: 0x0109,
  test1: 0x7f00,
  test2: 0x7f01,
  greenPower: 0xa1e0,
  /** Profiles from here up belong to manufacturers, and so do the device ids within them. */
  firstPrivate: 0xbf00,
  lightLink: 0xc05e,
  digi: 0xc105,
  control4Text: 0xc25c,
} as const;

export const Zdp = {
  nwkAddress: 0x0000,
  ieeeAddress: 0x0001,
  nodeDescriptor: 0x0002,
  simpleDescriptor: 0x0004,
  activeEndpoints: 0x0005,
  announce: 0x0013,
  endDeviceBind: 0x0020,
  bind: 0x0021,
  unbind: 0x0022,
  neighbourTable: 0x0031,
  bindingTable: 0x0033,
  leave: 0x0034,
  permitJoining: 0x0036,
  networkUpdate: 0x0038,
  /** The ids that revision 23 keeps for its security services. */
  firstSecurity: 0x0040,
  lastSecurity: 0x004f,
  /** Added to a request's id. */
  response: 0x8000,
} as const;

export const ZdpStatus = { success: 0x00, tableFull: 0x8c } as const;

export const ClusterId = {
  basic: 0x0000,
  powerConfiguration: 0x0001,
  identify: 0x0003,
  groups: 0x0004,
  scenes: 0x0005,
  onOff: 0x0006,
  levelControl: 0x0008,
  alarms: 0x0009,
  time: 0x000a,
  binaryInput: 0x000f,
  ota: 0x0019,
  greenPower: 0x0021,
  doorLock: 0x0101,
  windowCovering: 0x0102,
  thermostat: 0x0201,
  colourControl: 0x0300,
  illuminance: 0x0400,
  temperature: 0x0402,
  pressure: 0x0403,
  flow: 0x0404,
  humidity: 0x0405,
  occupancy: 0x0406,
  iasZone: 0x0500,
  iasAce: 0x0501,
  iasWarningDevice: 0x0502,
  metering: 0x0702,
  electricalMeasurement: 0x0b04,
  touchlink: 0x1000,
  tuya: 0xef00,
  /** Those from here on are manufacturers' own. */
  firstPrivate: 0xfc00,
} as const;

/** The ZCL's general commands, which every cluster has. */
export const General = {
  readAttributes: 0x00,
  readAttributesResponse: 0x01,
  writeAttributes: 0x02,
  writeAttributesUndivided: 0x03,
  writeAttributesResponse: 0x04,
  writeAttributesNoResponse: 0x05,
  configureReporting: 0x06,
  configureReportingResponse: 0x07,
  readReportingConfiguration: 0x08,
  readReportingConfigurationResponse: 0x09,
  reportAttributes: 0x0a,
  defaultResponse: 0x0b,
  discoverAttributes: 0x0c,
  discoverAttributesResponse: 0x0d,
  readAttributesStructured: 0x0e,
  writeAttributesStructured: 0x0f,
  writeAttributesStructuredResponse: 0x10,
  discoverCommandsReceived: 0x11,
  discoverCommandsReceivedResponse: 0x12,
  discoverCommandsGenerated: 0x13,
  discoverCommandsGeneratedResponse: 0x14,
  discoverAttributesExtended: 0x15,
  discoverAttributesExtendedResponse: 0x16,
} as const;

export const ZclStatus = {
  success: 0x00,
  failure: 0x01,
  requestDenied: 0x70,
  notAuthorised: 0x7e,
  malformedCommand: 0x80,
  unsupportedClusterCommand: 0x81,
  unsupportedGeneralCommand: 0x82,
  unsupportedManufacturerClusterCommand: 0x83,
  unsupportedManufacturerGeneralCommand: 0x84,
  invalidField: 0x85,
  unsupportedAttribute: 0x86,
  invalidValue: 0x87,
  readOnly: 0x88,
  insufficientSpace: 0x89,
  duplicateExists: 0x8a,
  notFound: 0x8b,
  unreportableAttribute: 0x8c,
  invalidDataType: 0x8d,
  abort: 0x95,
  invalidImage: 0x96,
  waitForData: 0x97,
  noImageAvailable: 0x98,
  requireMoreImage: 0x99,
  hardwareFailure: 0xc0,
  softwareFailure: 0xc1,
  unsupportedCluster: 0xc3,
} as const;

export const BasicAttribute = {
  applicationVersion: 0x0001,
  manufacturer: 0x0004,
  model: 0x0005,
  dateCode: 0x0006,
  build: 0x4000,
} as const;
export const BasicCommand = { resetToFactoryDefaults: 0x00 } as const;

export const PowerAttribute = { batteryVoltage: 0x0020, batteryPercentage: 0x0021 } as const;

export const IdentifyCommand = { identify: 0x00, query: 0x01, ezModeInvoke: 0x02, queryResponse: 0x00 } as const;
/** The bits of EZ-mode Invoke's action. */
export const EzModeAction = { reset: 0x01, steering: 0x02, findAndBind: 0x04 } as const;

/** A response of these two clusters has its request's id. */
export const GroupsCommand = { add: 0x00, remove: 0x03, removeAll: 0x04, addIfIdentifying: 0x05 } as const;
export const ScenesCommand = { view: 0x01, remove: 0x02, removeAll: 0x03, getMembership: 0x06 } as const;

export const AlarmsCommand = { alarm: 0x00 } as const;

export const TimeAttribute = { time: 0x0000, status: 0x0001 } as const;

export const OtaCommand = {
  notify: 0x00,
  query: 0x01,
  offer: 0x02,
  blockRequest: 0x03,
  pageRequest: 0x04,
  block: 0x05,
  endRequest: 0x06,
  endResponse: 0x07,
  fileQuery: 0x08,
  fileOffer: 0x09,
} as const;

export const DoorLockCommand = { lock: 0x00, unlock: 0x01 } as const;
export const DoorLockAttribute = { securityLevel: 0x0034 } as const;

export const ThermostatAttribute = {
  absMinHeat: 0x0003,
  absMaxHeat: 0x0004,
  absMinCool: 0x0005,
  absMaxCool: 0x0006,
  cooling: 0x0011,
  heating: 0x0012,
  unoccupiedCooling: 0x0013,
  unoccupiedHeating: 0x0014,
  minHeat: 0x0015,
  maxHeat: 0x0016,
  minCool: 0x0017,
  maxCool: 0x0018,
  deadBand: 0x0019,
  controlSequence: 0x001b,
  systemMode: 0x001c,
} as const;

/** Of each of the measurement clusters. */
export const MeasurementAttribute = { value: 0x0000, min: 0x0001, max: 0x0002 } as const;

export const IasZoneAttribute = { zoneState: 0x0000, zoneStatus: 0x0002, cieAddress: 0x0010 } as const;
export const IasZoneCommand = { statusChange: 0x00, enrolRequest: 0x01, enrolResponse: 0x00 } as const;

export const IasAceCommand = {
  arm: 0x00,
  emergency: 0x02,
  panic: 0x04,
  armResponse: 0x00,
  panelStatusChanged: 0x04,
  panelStatusResponse: 0x05,
} as const;
export const IasWarningCommand = { startWarning: 0x00 } as const;

/** The commands of Green Power devices. */
export const GpdCommand = {
  commissioning: 0xe0,
  decommissioning: 0xe1,
  success: 0xe2,
  channelRequest: 0xe3,
  commissioningReply: 0xf0,
} as const;
/** The commands of the Green Power cluster: from a proxy to a sink, and from a sink to the proxies. */
export const GreenPowerToServer = { notification: 0x00, commissioningNotification: 0x04 } as const;
export const GreenPowerToClient = { pairing: 0x01, proxyCommissioningMode: 0x02, response: 0x06 } as const;
