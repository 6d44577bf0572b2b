import { Zdp } from "../../dissectors/ids.ts";
import type { Node } from "../../dissectors/knowledge/nodes.ts";
import { type Item, numberOf, recordsOf, textOf } from "../../dissectors/layout/item.ts";
import { hex16 } from "../../dissectors/notation.ts";
import type { Packet } from "../../dissectors/packet.ts";
import type { Messages } from "../messages/messages.ts";
import type { Transactions } from "../transactions/transactions.ts";

/** A request to bind or unbind, or an entry that a device listed from its table. */
export type BindingAction = "bind" | "unbind" | "listed";

export interface Binding {
  action: BindingAction;
  frame: number;
  /** The transaction of a request, which says how it went; 0 for a listed entry. */
  transaction: number;
  device: Node;
  endpoint: number;
  cluster: number;
  /** An IEEE address, or `group 0x0001`. */
  target: string;
  targetEndpoint: number | undefined;
}

interface BindingInputs {
  readonly messages: Messages;
  readonly transactions: Transactions;
}

export class Bindings {
  readonly #byDevice = new Map<Node, Map<number, Binding[]>>();
  readonly #inputs: BindingInputs;

  constructor(inputs: BindingInputs) {
    this.#inputs = inputs;
  }

  of(device: Node, endpoint: number, cluster: number): readonly Binding[] {
    return this.#byDevice.get(device)?.get(endpoint * 0x10000 + cluster) ?? [];
  }

  /** In order of time. */
  ofDevice(device: Node): Binding[] {
    return [...(this.#byDevice.get(device)?.values() ?? [])].flat().sort((a, b) => a.frame - b.frame);
  }

  /** The status with which a request was refused. */
  refusal({ transaction }: Binding): number | undefined {
    return (transaction !== 0 && this.#inputs.transactions.status(transaction)) || undefined;
  }

  hear(packet: Packet, message: number): void {
    const { cluster } = packet.aps;
    if (cluster === Zdp.bindingTable + Zdp.response) {
      for (const record of recordsOf(packet.body(), "bindings"))
        this.#add("listed", packet.node(packet.nwk.source), record, message);
    } else if (cluster === Zdp.bind || cluster === Zdp.unbind) {
      this.#add(cluster === Zdp.bind ? "bind" : "unbind", packet.node(packet.nwk.destination), packet.body(), message);
    }
  }

  #add(action: Binding["action"], device: Node | undefined, fields: Item[], message: number): void {
    const endpoint = numberOf(fields, "sourceEndpoint");
    const cluster = numberOf(fields, "cluster");
    const group = numberOf(fields, "group");
    const target = group === undefined ? textOf(fields, "destination") : `group ${hex16(group)}`;
    if (device === undefined || endpoint === undefined || cluster === undefined || target === undefined) return;
    const byCluster = this.#byDevice.get(device) ?? new Map<number, Binding[]>();
    const earlier = byCluster.get(endpoint * 0x10000 + cluster) ?? [];
    // Hubs read the table again and again.
    if (action === "listed" && earlier.findLast((other) => other.target === target)?.action === "listed") return;
    const binding: Binding = {
      action,
      frame: this.#inputs.messages.firstFrame[message],
      transaction: action === "listed" ? 0 : message,
      device,
      endpoint,
      cluster,
      target,
      targetEndpoint: numberOf(fields, "destinationEndpoint"),
    };
    earlier.push(binding);
    this.#byDevice.set(device, byCluster.set(endpoint * 0x10000 + cluster, earlier));
  }
}
