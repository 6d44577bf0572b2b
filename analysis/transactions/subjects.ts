import type { CommandDefinition } from "../../dissectors/define.ts";
import { ClusterId, General, Zdp } from "../../dissectors/ids.ts";
import type { Command } from "../../dissectors/layout/shape.ts";
import { hex8, hex16 } from "../../dissectors/notation.ts";
import type { NamedJson } from "../../dissectors/output/json.ts";
import { ABSENT, type Packet } from "../../dissectors/packet.ts";
import type { Definitions } from "../../dissectors/zcl/definitions.ts";
import { GENERAL_COMMANDS } from "../../dissectors/zcl/general-commands.ts";

/** A command on a cluster, and its part in a conversation. All messages of one kind share it. */
export interface Subject {
  id: number;
  protocol: "zcl" | "zdp";
  cluster: NamedJson;
  command: NamedJson;
  definition: Command | undefined;
  /** The id of a general command; otherwise ABSENT. */
  general: number;
  /** The ids of the commands that answer it. */
  responses: number[];
  responseHasStatus: boolean;
  isResponse: boolean;
  /** A vendor's or an unknown command, which any of the cluster's commands may be the answer to. */
  isPrivate: boolean;
}

const responsesOf = (command: CommandDefinition | undefined): number[] => [command?.response ?? []].flat();

const GENERAL_RESPONSES = new Set([
  General.defaultResponse,
  ...[...GENERAL_COMMANDS.values()].flatMap(({ definition }) => responsesOf(definition)),
]);

export const clusterLabel = ({ id, name }: NamedJson): string => name ?? `cluster ${hex16(id)}`;

export function commandLabel({ protocol, command }: Subject): string {
  return command.name ?? `command ${protocol === "zdp" ? hex16(command.id) : hex8(command.id)}`;
}

/** `Toggle (On/Off)`; a ZDP command needs no cluster. */
export function subjectLabel(subject: Subject): string {
  const command = commandLabel(subject);
  return subject.protocol === "zdp" ? command : `${command} (${clusterLabel(subject.cluster)})`;
}

/** Whether something is left undone when it is lost or refused, as it is not with a question, a report or a download. */
export function isOrderOrAlarm({ protocol, general, definition, cluster, isResponse }: Subject): boolean {
  if (general !== ABSENT) return general === General.writeAttributes || general === General.writeAttributesUndivided;
  const isQuestion = definition?.definition.asksOnly === true;
  return protocol === "zcl" && !isResponse && !isQuestion && cluster.id !== ClusterId.ota;
}

export class Subjects {
  readonly all: Subject[] = [];
  readonly #byKey = new Map<number, Subject[]>();
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  of(packet: Packet): Subject {
    const { aps, zcl, command } = packet;
    const isZdp = packet.protocol === "zdp";
    const kind = isZdp ? 3 : zcl.clusterSpecific ? (zcl.toClient ? 2 : 1) : 0;
    const key = (aps.cluster * 4 + kind) * 256 + (isZdp ? 0 : zcl.command);
    let alike = this.#byKey.get(key);
    if (alike === undefined) {
      alike = [];
      this.#byKey.set(key, alike);
    }
    // Vendors share ids, so one key can stand for several commands.
    for (const subject of alike)
      if (subject.definition === command && (isZdp || subject.cluster.name === (zcl.clusterName ?? null)))
        return subject;
    const subject = this.#make(packet);
    alike.push(subject);
    this.all.push(subject);
    return subject;
  }

  #make(packet: Packet): Subject {
    const { aps, zcl, command } = packet;
    const shared = { id: this.all.length, definition: command, responses: responsesOf(command?.definition) };
    const name = command?.name ?? null;
    if (packet.protocol === "zdp") {
      const named = { cluster: { id: aps.cluster, name: "ZDP" }, command: { id: aps.cluster, name } };
      const isResponse = (aps.cluster & Zdp.response) !== 0;
      return {
        ...shared,
        ...named,
        protocol: "zdp",
        general: ABSENT,
        responseHasStatus: true,
        isResponse,
        isPrivate: false,
      };
    }
    const owner = this.#definitions
      .withId(aps.cluster)
      .find((cluster) => command && cluster.command(zcl.command, zcl.toClient) === command)?.definition;
    const opposite = (zcl.toClient ? owner?.toServer : owner?.toClient) ?? {};
    return {
      ...shared,
      protocol: "zcl",
      cluster: { id: aps.cluster, name: zcl.clusterName ?? null },
      command: { id: zcl.command, name },
      general: zcl.clusterSpecific ? ABSENT : zcl.command,
      responseHasStatus: Object.keys(opposite[shared.responses[0]]?.fields ?? {})[0] === "status",
      isResponse: zcl.clusterSpecific
        ? Object.values(opposite).some((request) => responsesOf(request).includes(zcl.command))
        : GENERAL_RESPONSES.has(zcl.command),
      isPrivate: zcl.clusterSpecific && (owner === undefined || owner.vendor !== undefined),
    };
  }
}
