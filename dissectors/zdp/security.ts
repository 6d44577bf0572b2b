import type { CommandDefinition } from "../define.ts";
import { status, tlvs } from "./fields.ts";

const request = { fields: { tlvs }, summary: "" };
const response = { fields: { status, tlvs }, summary: "{status}" };

/** The security services of revision 23. */
export const SECURITY_COMMANDS: Record<number, CommandDefinition> = {
  0x0040: { name: "Start Key Negotiation Request", ...request, response: 0x8040 },
  0x8040: { name: "Start Key Negotiation Response", ...response },
  0x0041: { name: "Retrieve Authentication Token Request", ...request, response: 0x8041 },
  0x8041: { name: "Retrieve Authentication Token Response", ...response },
  0x0042: { name: "Get Authentication Level Request", ...request, response: 0x8042 },
  0x8042: { name: "Get Authentication Level Response", ...response },
  0x0043: { name: "Set Configuration Request", ...request, response: 0x8043 },
  0x8043: { name: "Set Configuration Response", ...response },
  0x0044: { name: "Get Configuration Request", fields: { tags: { type: "uint8", count: "uint8" } }, response: 0x8044 },
  0x8044: { name: "Get Configuration Response", ...response },
  0x0045: { name: "Start Key Update Request", ...request, response: 0x8045 },
  0x8045: { name: "Start Key Update Response", ...response },
  0x0046: { name: "Decommission Request", ...request, response: 0x8046 },
  0x8046: { name: "Decommission Response", ...response },
  0x0047: { name: "Challenge Request", ...request, response: 0x8047 },
  0x8047: { name: "Challenge Response", ...response },
};
