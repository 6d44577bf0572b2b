// Codecs for the fields of general commands that hold another command's id.
import { General, ZclStatus } from "../ids.ts";
import type { Codec, CodecReader } from "../layout/codec.ts";
import { TYPE } from "../layout/data-types.ts";
import { GENERAL_COMMANDS } from "./general-commands.ts";

const UNSUPPORTED_GENERAL_COMMANDS: number[] = [
  ZclStatus.unsupportedGeneralCommand,
  ZclStatus.unsupportedManufacturerGeneralCommand,
];

/** For an id that is both a general command and the cluster's: the status may tell, and servers mostly send reports. */
function isLikelyGeneral({ packet, reader }: CodecReader, id: number): boolean {
  const status = reader.remaining > 0 ? reader.bytes[reader.offset] : 0;
  if (UNSUPPORTED_GENERAL_COMMANDS.includes(status)) return true;
  return id === General.reportAttributes && !packet.zcl.toClient && status !== ZclStatus.unsupportedClusterCommand;
}

function commandId(sameDirection: boolean, mayBeGeneral: boolean): Codec {
  return (body, into, key, shape) => {
    const { packet, definitions } = body;
    const item = body.readValue(into, key, shape, TYPE.uint8);
    const id = item.raw as number;
    const match = definitions.command(packet, packet.zcl.toClient === sameDirection, id);
    const general = mayBeGeneral ? GENERAL_COMMANDS.get(id)?.name : undefined;
    const own = match?.guessedVendor === undefined ? match?.found.name : undefined;
    item.name = general !== undefined && isLikelyGeneral(body, id) ? general : (own ?? general);
  };
}

export const COMMAND_ID_CODECS: Record<string, Codec | undefined> = {
  // A Default Response does not say which kind of command it answers. A transaction, which has the request, does.
  answeredCommandId: commandId(false, true),
  receivedCommandId: commandId(false, false),
  generatedCommandId: commandId(true, false),
};
