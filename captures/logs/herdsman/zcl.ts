// Rebuilds ZCL frames from the two ways in which Zigbee2MQTT prints them: as zigbee-herdsman's records, with ids and
// types, and as the names and values that converters work with.
import { General, type Json, ZclControl, zclHeader } from "../fields.ts";
import type { LoggedMessage } from "../message.ts";
import { fits } from "../wrap.ts";
import { clusterWithId, commandWithId, named, names } from "./lookup.ts";
import type { ClusterNames, Parameter } from "./names.ts";
import { attempt, fail, guessType, isAnalog, listOf, rawBytes, Type, uint8, uint16, valueBytes } from "./values.ts";

export type Content = Pick<LoggedMessage, "payload" | "headerOnly" | "rebuilt" | "unnumbered">;

/** The line says that there was a message, and too little of which. */
export const NO_CONTENT: Content = { payload: [] };

const withFields = (header: number[], fields: number[] | undefined): Content => ({
  payload: header.concat(fields ?? []),
  headerOnly: fields === undefined,
  rebuilt: fields !== undefined && fields.length > 0,
});

/** The bytes of a ZCL header that zigbee-herdsman logs as JSON. */
export function headerBytes(header: unknown): number[] {
  const { frameControl, manufacturerCode, transactionSequenceNumber, commandIdentifier } = Object(header);
  const { frameType, manufacturerSpecific, direction, disableDefaultResponse, reservedBits = 0 } = Object(frameControl);
  const control =
    frameType + (direction ? ZclControl.toClient : 0) + (disableDefaultResponse ? ZclControl.noDefaultResponse : 0);
  return zclHeader(
    fits(control, 0x1f) && fits(reservedBits, 7) ? control | (reservedBits << 5) : 0x100,
    manufacturerSpecific ? Number(manufacturerCode) || 0 : undefined,
    transactionSequenceNumber,
    commandIdentifier,
  );
}

/** The members of a general command's record, in the order of the air. Each is there or not as the record has it. */
const RECORD_ORDERS: Record<number, string[]> = {
  [General.readResponse]: ["attrId", "status", "dataType", "attrData"],
  [General.defaultResponse]: ["cmdId", "statusCode"],
};
const USUAL_ORDER = "status direction attrId dataType attrData minRepIntval maxRepIntval repChange timeout".split(" ");
const DISCOVERY_ORDER =
  "discComplete startAttrId maxAttrIds startCmdId maxCmdIds attrInfos commandIds attrId dataType access".split(" ");
const WIDE_MEMBERS = new Set(["attrId", "minRepIntval", "maxRepIntval", "timeout", "startAttrId"]);
const DISCOVERY_COMMANDS = [0x0c, 0x0d, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16];
const STRUCTURED_COMMANDS = [0x0e, 0x0f];

function recordBytes(record: Json, order: string[], isInner = false): number[] {
  const type = record.dataType as number;
  // A member that is not known would be lost.
  if (Object.keys(record).some((key) => !order.includes(key))) fail();
  const bytes: number[] = [];
  for (const key of order) {
    const value = record[key];
    if (value === undefined || (key === "repChange" && !isAnalog(type))) continue;
    if (key === "attrData" || key === "repChange") bytes.push(...valueBytes(type, value));
    else if (Array.isArray(value) && !isInner)
      for (const inner of value)
        bytes.push(...(typeof inner === "number" ? uint8(inner) : recordBytes(Object(inner), order, true)));
    else bytes.push(...(WIDE_MEMBERS.has(key) ? uint16(value) : uint8(value)));
  }
  return bytes;
}

function generalFields(command: number, payload: unknown): number[] {
  if (STRUCTURED_COMMANDS.includes(command) || typeof payload !== "object" || payload === null) fail();
  const order = RECORD_ORDERS[command] ?? (DISCOVERY_COMMANDS.includes(command) ? DISCOVERY_ORDER : USUAL_ORDER);
  const bytes: number[] = [];
  for (const record of Array.isArray(payload) ? payload : [payload]) bytes.push(...recordBytes(Object(record), order));
  return bytes;
}

/** Until 2021 a Tuya message was one data point, in fields of its own. The type could be the high byte of `dp`. */
function asTuyaList(payload: Json): Json {
  const { status, transid, dp, datatype, data } = payload;
  if (typeof transid !== "number" || typeof dp !== "number") return payload;
  const point = { dp: dp & 0xff, datatype: datatype ?? dp >> 8, data };
  return { seq: (Number(status) & 0xff) | (transid << 8), dpValues: [point] };
}

function commandFields(parameters: Parameter[], given: unknown): number[] {
  const isTuya = parameters.some(([name]) => name === "dpValues");
  const payload = isTuya ? asTuyaList(Object(given)) : (Object(given) as Json);
  const present = parameters.filter(([name]) => payload[name] !== undefined);
  // What is there under names that are not known would be lost.
  if (present.length < parameters.length && Object.keys(payload).length > present.length) fail();
  return present.flatMap(([name, type]) => valueBytes(type, payload[name]));
}

/** A frame as `Received payload` and `Received 'zcl' data` print it. The latter has capitals, and may lack the cluster. */
export function contentOfFrame(frame: Json, cluster: number): Content {
  const header = headerBytes(frame.header ?? frame.Header);
  const payload = frame.payload ?? frame.Payload;
  const id = header[header.length - 1];
  if (!(header[0] & ZclControl.clusterSpecific))
    return withFields(
      header,
      attempt(() => generalFields(id, payload)),
    );
  const { commands, responses } = clusterWithId(cluster);
  const logged = Object(frame.command ?? frame.Command).parameters;
  const parameters = Array.isArray(logged)
    ? listOf(logged).map(({ name, type }): Parameter => [String(name), Number(type)])
    : commandWithId(header[0] & ZclControl.toClient ? responses : commands, id)?.[1];
  return withFields(
    header,
    attempt(() => commandFields(parameters ?? [["", Type.none]], payload)),
  );
}

/** Collects the attributes of one command, and the manufacturer that their names imply. */
class Attributes {
  manufacturer: number | undefined;
  readonly #cluster: ClusterNames;

  constructor(cluster: ClusterNames) {
    this.#cluster = cluster;
  }

  /** By name, by number, or as `{ ID, type }`. */
  find(attribute: unknown): { id: number; type?: number } {
    if (typeof attribute === "object") return { id: Object(attribute).ID, type: Object(attribute).type };
    if (/^\d+$/.test(String(attribute))) return { id: Number(attribute) };
    const [id, type, manufacturer] = named(this.#cluster.attributes, attribute) ?? fail();
    this.manufacturer ??= manufacturer;
    return { id, type: type === Type.unknown ? undefined : type };
  }

  /** Type and value. A device may use another type than the table's, and a write by number names its own. */
  typedValue(attribute: string, given: unknown): number[] {
    const isTyped = typeof Object(given).type === "number" && "value" in Object(given);
    const value = isTyped ? Object(given).value : given;
    const type: number | undefined = isTyped ? Object(given).type : this.find(attribute).type;
    const bytes =
      type === undefined || (typeof value === "number" && value % 1 !== 0 && type < Type.single)
        ? undefined
        : attempt(() => [type, ...valueBytes(type, value)]);
    return bytes ?? [guessType(value), ...valueBytes(guessType(value), value)];
  }

  fields(command: number, given: unknown): number[] {
    const values = (between: number[]): number[] => {
      const bytes: number[] = [];
      for (const name of Object.keys(Object(given)))
        bytes.push(...uint16(this.find(name).id), ...between, ...this.typedValue(name, (given as Json)[name]));
      return bytes;
    };
    switch (command) {
      case General.read:
        return (Array.isArray(given) ? given : fail()).flatMap((attribute) => uint16(this.find(attribute).id));
      case General.readResponse:
        return Object.keys(Object(given)).length === 0 ? fail() : values([0]);
      case General.write:
      case General.writeUndivided:
      case General.report:
        return values([]);
      case General.configureReporting:
        return listOf(given).flatMap(
          ({ attribute, minimumReportInterval, maximumReportInterval, reportableChange }) => {
            const { id, type = fail() } = this.find(attribute);
            const change = isAnalog(type) ? valueBytes(type, reportableChange) : [];
            return [
              0,
              ...uint16(id),
              type,
              ...uint16(minimumReportInterval),
              ...uint16(maximumReportInterval),
              ...change,
            ];
          },
        );
      case General.readReportingConfiguration:
        return listOf(given).flatMap(({ attribute, direction = 0 }) => [
          ...uint8(direction),
          ...uint16(this.find(attribute).id),
        ]);
      default:
        return command === General.writeResponse ? fail() : generalFields(command, given);
    }
  }
}

/** What a line says of the header besides the command. These are the options of zigbee-herdsman's endpoints. */
export interface HeaderOptions {
  direction?: unknown;
  disableDefaultResponse?: unknown;
  manufacturerCode?: unknown;
  transactionSequenceNumber?: unknown;
}

function namedContent(control: number, id: number, fields: number[] | undefined, options: HeaderOptions): Content {
  const { manufacturerCode, transactionSequenceNumber: sequence } = options;
  const header = zclHeader(
    control | (options.disableDefaultResponse ? ZclControl.noDefaultResponse : 0),
    fits(manufacturerCode, 0xffff) ? manufacturerCode : undefined,
    fits(sequence, 0xff) ? sequence : 0,
    id,
  );
  if (fields) header.push(...fields);
  return { payload: header, headerOnly: fields === undefined, rebuilt: true, unnumbered: !fits(sequence, 0xff) };
}

export function contentOfGeneralCommand(
  cluster: ClusterNames,
  id: number,
  given: unknown,
  options: HeaderOptions,
): Content {
  const attributes = new Attributes(cluster);
  const fields = attempt(() => attributes.fields(id, given));
  const manufacturerCode = options.manufacturerCode ?? attributes.manufacturer;
  const { direction, disableDefaultResponse, transactionSequenceNumber } = options;
  const header = { disableDefaultResponse, manufacturerCode, transactionSequenceNumber };
  return namedContent(direction ? ZclControl.toClient : 0, id, fields, header);
}

/** A command by its name: the cluster's own in either direction, or a general one. */
export function contentOfCommand(cluster: ClusterNames, name: string, given: unknown, options: HeaderOptions): Content {
  const [toServer, toClient] = [named(cluster.commands, name), named(cluster.responses, name)];
  const isToClient = toClient !== undefined && (toServer === undefined || Boolean(options.direction));
  const command = isToClient ? toClient : toServer;
  const general = named(names().generalCommands, name);
  if (command === undefined)
    return general === undefined ? NO_CONTENT : contentOfGeneralCommand(cluster, general, given, options);
  const control = ZclControl.clusterSpecific | (isToClient ? ZclControl.toClient : 0);
  return namedContent(
    control,
    command[0],
    attempt(() => commandFields(command[1], given)),
    options,
  );
}

/** A frame that zigbee-herdsman could not decode, and passed on whole. */
export const contentOfRawFrame = (data: unknown): Content => ({ payload: attempt(() => rawBytes(data)) });

/** Not authorised, unsupported attribute, invalid value, read only, no space, unreportable, wrong type, write only. */
const ATTRIBUTE_STATUSES = [0x7e, 0x86, 0x87, 0x88, 0x89, 0x8c, 0x8d, 0x8f];

/** The reply that a request's `Status '…'` stands for. Which of several attributes was refused is not logged. */
export function contentOfRefusal(request: ArrayLike<number>, status: number, attributes: number): Content {
  const bytes = Array.from(request);
  const header = bytes.splice(0, bytes[0] & ZclControl.manufacturer ? 5 : 3);
  const command = header.pop() as number;
  const isGeneral = !(header[0] & ZclControl.clusterSpecific);
  header[0] = ((header[0] & ~ZclControl.clusterSpecific) ^ ZclControl.toClient) | ZclControl.noDefaultResponse;
  const isAboutAttribute = isGeneral && ATTRIBUTE_STATUSES.includes(status);
  const naming = (length: number): number[] => (attributes === 1 ? bytes.slice(0, length) : []);
  let reply = [General.defaultResponse, command, status];
  if (isAboutAttribute && command === General.read && bytes.length === 2)
    reply = [General.readResponse, ...bytes, status];
  else if (isAboutAttribute && (command === General.write || command === General.writeUndivided))
    reply = [General.writeResponse, status, ...naming(2)];
  else if (isAboutAttribute && command === General.configureReporting)
    reply = [General.configureReportingResponse, status, ...naming(3)];
  return { payload: header.concat(reply), rebuilt: true, unnumbered: true };
}
