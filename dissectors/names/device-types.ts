import type { Names } from "../define.ts";

/** Device ids of Zigbee 3.0 and of the Home Automation, Smart Energy and Green Power profiles, which do not clash. */
export const DEVICE_TYPES: Names = {
  0x0000: "On/Off Switch",
  0x0001: "Level Control Switch",
  0x0002: "On/Off Output",
  0x0003: "Level Controllable Output",
  0x0004: "Scene Selector",
  0x0005: "Configuration Tool",
  0x0006: "Remote Control",
  0x0007: "Combined Interface",
  0x0008: "Range Extender",
  0x0009: "Mains Power Outlet",
  0x000a: "Door Lock",
  0x000b: "Door Lock Controller",
  0x000c: "Simple Sensor",
  0x000d: "Consumption Awareness Device",
  0x0050: "Home Gateway",
  0x0051: "Smart Plug",
  0x0052: "White Goods",
  0x0053: "Meter Interface",
  0x0060: "Green Power Proxy",
  0x0061: "Green Power Proxy Basic",
  0x0062: "Green Power Target Plus",
  0x0063: "Green Power Target",
  0x0064: "Green Power Commissioning Tool",
  0x0065: "Green Power Combo",
  0x0066: "Green Power Combo Basic",
  0x0100: "On/Off Light",
  0x0101: "Dimmable Light",
  0x0102: "Colour Dimmable Light",
  0x0103: "On/Off Light Switch",
  0x0104: "Dimmer Switch",
  0x0105: "Colour Dimmer Switch",
  0x0106: "Light Sensor",
  0x0107: "Occupancy Sensor",
  0x0108: "On/Off Ballast",
  0x0109: "Dimmable Ballast",
  0x010a: "On/Off Plug-in Unit",
  0x010b: "Dimmable Plug-in Unit",
  0x010c: "Colour Temperature Light",
  0x010d: "Extended Colour Light",
  0x010e: "Light Level Sensor",
  0x0200: "Shade",
  0x0201: "Shade Controller",
  0x0202: "Window Covering",
  0x0203: "Window Covering Controller",
  0x0300: "Heating/Cooling Unit",
  0x0301: "Thermostat",
  0x0302: "Temperature Sensor",
  0x0303: "Pump",
  0x0304: "Pump Controller",
  0x0305: "Pressure Sensor",
  0x0306: "Flow Sensor",
  0x0307: "Mini Split Air Conditioner",
  0x0400: "IAS Control and Indicating Equipment",
  0x0401: "IAS Ancillary Control Equipment",
  0x0402: "IAS Zone",
  0x0403: "IAS Warning Device",
  0x0500: "Energy Service Interface",
  0x0501: "Metering Device",
  0x0502: "In-Home Display",
  0x0503: "Programmable Communicating Thermostat",
  0x0504: "Load Control Device",
  0x0505: "Smart Appliance",
  0x0506: "Prepayment Terminal",
  0x0507: "Physical Device",
  0x0508: "Remote Communications Device",
  0x0800: "Colour Controller",
  0x0810: "Colour Scene Controller",
  0x0820: "Non-colour Controller",
  0x0830: "Non-colour Scene Controller",
  0x0840: "Control Bridge",
  0x0850: "On/Off Sensor",
};

const LIGHT_LINK_PROFILE = 0xc05e;

/** Light Link numbered its lights on its own: its 0x0100 is a dimmable light, and its 0x0200 no shade. */
const LIGHT_LINK_LIGHTS: Names = {
  0x0000: "On/Off Light",
  0x0010: "On/Off Plug-in Unit",
  0x0100: "Dimmable Light",
  0x0110: "Dimmable Plug-in Unit",
  0x0200: "Colour Light",
  0x0210: "Extended Colour Light",
  0x0220: "Colour Temperature Light",
};

/** Profiles from here up belong to manufacturers, and so do the device ids within them. */
const FIRST_PRIVATE_PROFILE = 0xbf00;

/** What a simple descriptor's device id means within its profile. */
export function deviceTypeName(profile: number, deviceId: number): string | undefined {
  if (profile === LIGHT_LINK_PROFILE) return LIGHT_LINK_LIGHTS[deviceId] ?? DEVICE_TYPES[deviceId];
  return profile < FIRST_PRIVATE_PROFILE ? DEVICE_TYPES[deviceId] : undefined;
}
