// Codecs for the fields of general commands that hold another command's id.
import type { Codec } from "../layout/body-reader.ts";
import { TYPE } from "../layout/data-types.ts";
import { GENERAL_COMMANDS } from "./general-commands.ts";

function commandId(sameDirection: boolean, mayBeGeneral: boolean): Codec {
  return (body, into, key, shape) => {
    const { packet, definitions } = body;
    const item = body.readValue(into, key, shape, TYPE.uint8);
    const id = item.raw as number;
    const match = definitions.command(packet, packet.zcl.toClient === sameDirection, id);
    const general = mayBeGeneral ? GENERAL_COMMANDS.get(id)?.name : undefined;
    item.name = match && match.guessedVendor === undefined ? match.found.name : general;
  };
}

export const COMMAND_ID_CODECS: Record<string, Codec | undefined> = {
  // A Default Response does not say which kind of command it answers. A transaction, which has the request, does.
  answeredCommandId: commandId(false, true),
  receivedCommandId: commandId(false, false),
  generatedCommandId: commandId(true, false),
};
