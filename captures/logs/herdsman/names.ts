// The ids and types behind zigbee-herdsman's names. The bundler puts the result in this file's place
// (scripts/pack-herdsman-names.js), so that package is needed to build zigscope and not to run it.
import * as Zcl from "zigbee-herdsman/dist/zspec/zcl/index.js";
import * as Zdo from "zigbee-herdsman/dist/zspec/zdo/index.js";

export type Parameter = [name: string, type: number];
export type CommandNames = Record<string, [id: number, parameters: Parameter[]]>;

export interface ClusterNames {
  id: number;
  attributes: Record<string, [id: number, type: number, manufacturer?: number]>;
  commands: CommandNames;
  responses: CommandNames;
}

export interface Names {
  clusters: Record<string, ClusterNames>;
  generalCommands: Record<string, number>;
  zclStatuses: Record<string, number>;
  zdpClusters: Record<string, number>;
  zdpStatuses: Record<string, number>;
}

const mapped = <From, To>(table: Readonly<Record<string, From>>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(table).map(([name, value]) => [name, change(value)]));

const numbersOf = (values: object): Record<string, number> =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === "number"));

type Cluster = (typeof Zcl.Clusters)[keyof typeof Zcl.Clusters];

const commandsOf = (commands: Cluster["commands"]): CommandNames =>
  mapped(commands, ({ ID, parameters }) => [ID, parameters.map(({ name, type }) => [name, type])]);

export function loadNames(): Names {
  return {
    clusters: mapped(Zcl.Clusters, (cluster: Cluster) => ({
      id: cluster.ID,
      attributes: mapped(cluster.attributes, ({ ID, type, manufacturerCode }) =>
        manufacturerCode === undefined ? [ID, type] : [ID, type, manufacturerCode],
      ),
      commands: commandsOf(cluster.commands),
      responses: commandsOf(cluster.commandsResponse),
    })),
    generalCommands: mapped(Zcl.Foundation, ({ ID }: { ID: number }) => ID),
    zclStatuses: numbersOf(Zcl.Status),
    zdpClusters: numbersOf(Zdo.ClusterId),
    zdpStatuses: numbersOf(Zdo.Status),
  };
}
