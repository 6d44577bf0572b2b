import type { CommandDefinition } from "../define.ts";
import { BINDING_COMMANDS } from "./binding.ts";
import { DISCOVERY_COMMANDS } from "./discovery.ts";
import { MANAGEMENT_COMMANDS } from "./management.ts";
import { SECURITY_COMMANDS } from "./security.ts";

/** By ZDP cluster id. The fields are those after the sequence number. */
export const ZDP_COMMANDS: Record<number, CommandDefinition> = {
  ...DISCOVERY_COMMANDS,
  ...BINDING_COMMANDS,
  ...MANAGEMENT_COMMANDS,
  ...SECURITY_COMMANDS,
};
