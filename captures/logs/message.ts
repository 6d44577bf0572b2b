export const COORDINATOR = 0x0000;
export const BROADCAST_TO_AWAKE = 0xfffd;

/** One APS message, as far as a line of a log tells it. A number that the line lacks is NaN. */
export interface LoggedMessage {
  incoming: boolean;
  /** The short address at the other end. */
  peer: number;
  /** Where it went, if not to the peer or the coordinator alone. */
  broadcast?: number;
  group?: number;
  sourceEndpoint: number;
  destinationEndpoint: number;
  cluster: number;
  profile?: number;
  payload: ArrayLike<number> | undefined;
  /** The line gives the ZCL header and not the fields after it. */
  headerOnly?: boolean;
  lqi?: number;
  rssi?: number;
}

/** One kind of line. Each layer of a program logs in its own way, so one message may come in several. */
export interface LineKind {
  /** Text that only this kind of line has. */
  marker: RegExp;
  /** Takes the line from the marker on. `null` is for a message that is not worth showing. */
  parse(text: string): LoggedMessage | null;
}

export interface LogDialect {
  name: string;
  /** Text by which any line of this program is known. */
  signature: RegExp;
  /** How to get a log that holds messages. */
  advice: string;
  kinds: LineKind[];
  /** Lines that pair a device's addresses, in groups named `ieee` and `short`. */
  addresses: RegExp[];
}

const patterns = new Map<string, RegExp>();

/** What follows `name=`, `"name":` or `'name':` in the text. */
export function after(text: string, name: string): string {
  const pattern = patterns.get(name) ?? new RegExp(`\\b(?:${name})["']?[=:]\\s*`);
  patterns.set(name, pattern);
  const match = pattern.exec(text);
  return match ? text.slice(match.index + match[0].length) : "";
}

/** The number that the text begins with: `260`, `0x8C96`, `"0x000000000000fffd"` or `<Name.VALUE: 2>`. */
export function leadingNumber(text: string): number {
  return Number(/^"?(?:<[^<>:]*: )?(-?0x[0-9a-f]+|-?\d+)/i.exec(text)?.[1]);
}

export const numberAfter = (text: string, name: string): number => leadingNumber(after(text, name));

/** The fields that Silicon Labs' stacks have in an APS frame, under the same names in every program. */
export function emberApsFields(
  text: string,
): Pick<LoggedMessage, "profile" | "cluster" | "sourceEndpoint" | "destinationEndpoint"> {
  return {
    profile: numberAfter(text, "profileId"),
    cluster: numberAfter(text, "clusterId"),
    sourceEndpoint: numberAfter(text, "sourceEndpoint"),
    destinationEndpoint: numberAfter(text, "destinationEndpoint"),
  };
}
