import { defineCluster, tenthsOfSecond } from "../define.ts";

const lift = { type: "uint16", unit: "cm" } as const;
const tilt = { type: "uint16", unit: "°", scale: 0.1 } as const;
const percentage = { type: "uint8", unit: "%" } as const;

export default defineCluster({
  id: 0x0102,
  name: "Window Covering",
  attributes: {
    0x0000: {
      name: "WindowCoveringType",
      type: "enum8",
      values: {
        0: "Roller shade",
        1: "Roller shade, two motors",
        2: "Exterior roller shade",
        3: "Exterior roller shade, two motors",
        4: "Drapery",
        5: "Awning",
        6: "Shutter",
        7: "Blind, tilt only",
        8: "Blind, lift and tilt",
        9: "Projector screen",
      },
    },
    0x0001: { name: "PhysicalClosedLimitLift", ...lift },
    0x0002: { name: "PhysicalClosedLimitTilt", ...tilt },
    0x0003: { name: "CurrentPositionLift", ...lift },
    0x0004: { name: "CurrentPositionTilt", ...tilt },
    0x0005: { name: "NumberOfActuationsLift", type: "uint16" },
    0x0006: { name: "NumberOfActuationsTilt", type: "uint16" },
    0x0007: {
      name: "ConfigStatus",
      type: "map8",
      bits: {
        0: "Operational",
        1: "Online",
        2: "Commands reversed",
        3: "Closed-loop lift",
        4: "Closed-loop tilt",
        5: "Lift encoder",
        6: "Tilt encoder",
      },
    },
    0x0008: { name: "CurrentPositionLiftPercentage", ...percentage },
    0x0009: { name: "CurrentPositionTiltPercentage", ...percentage },
    0x0010: { name: "InstalledOpenLimitLift", ...lift },
    0x0011: { name: "InstalledClosedLimitLift", ...lift, invalid: false },
    0x0012: { name: "InstalledOpenLimitTilt", ...tilt },
    0x0013: { name: "InstalledClosedLimitTilt", ...tilt, invalid: false },
    0x0014: { name: "VelocityLift", type: "uint16", unit: "cm/s" },
    0x0015: { name: "AccelerationTimeLift", type: "uint16", ...tenthsOfSecond },
    0x0016: { name: "DecelerationTimeLift", type: "uint16", ...tenthsOfSecond },
    0x0017: {
      name: "Mode",
      type: "map8",
      bits: { 0: "Motor reversed", 1: "Calibrating", 2: "Maintenance", 3: "LED feedback" },
    },
    0x0018: { name: "IntermediateSetpointsLift", type: "octstr" },
    0x0019: { name: "IntermediateSetpointsTilt", type: "octstr" },
  },
  toServer: {
    0x00: { name: "Up/Open" },
    0x01: { name: "Down/Close" },
    0x02: { name: "Stop" },
    0x04: { name: "Go to Lift Value", fields: { lift }, summary: "{lift}" },
    0x05: { name: "Go to Lift Percentage", fields: { percentage }, summary: "{percentage}" },
    0x07: { name: "Go to Tilt Value", fields: { tilt }, summary: "{tilt}" },
    0x08: { name: "Go to Tilt Percentage", fields: { percentage }, summary: "{percentage}" },
  },
  scene: [0x0008, 0x0009],
});
