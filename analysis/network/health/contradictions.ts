import { describe } from "../../../dissectors/layout/meaning.ts";
import { hex16, spellTimes } from "../../../dissectors/notation.ts";
import { summarise } from "../../../dissectors/output/summary.ts";
import type { Packet } from "../../../dissectors/packet.ts";
import type { Device } from "../../devices/device.ts";
import type { Finding } from "../../findings/finding.ts";
import type { NetworkContext } from "../context.ts";
import { NetworkFinding } from "../finding-kinds.ts";
import { COMMAND_RULES, commandKey } from "./command-rules.ts";
import { type Breach, isExcused, lastWitness, MOMENT_RULES, rangeBreaches, type Witness } from "./value-rules.ts";

/** Values this close together describe one state. A device that changes two may report them one by one. */
const MOMENT = 10;

/** Heard values and commands that contradict the rules of their clusters. */
export class Contradictions {
  readonly #context: NetworkContext;
  readonly #breaches = new Map<string, { device: Device; breach: Breach; at: number }>();
  readonly #commands = new Map<string, { device: Device; rule: string; frame: number; count: number }>();

  constructor(context: NetworkContext) {
    this.#context = context;
  }

  /** After a device's attributes have changed. */
  hearValues({ aps }: Packet, device: Device): void {
    const rules = MOMENT_RULES.get(aps.cluster);
    if (rules === undefined) return;
    const { now } = this.#context.clock;
    const endpoint = aps.sourceEndpoint;
    for (const rule of rules) {
      if (rule.ids.some((id) => device.values.numeric(endpoint, aps.cluster, id) === undefined)) continue;
      const attributes = rule.ids.flatMap((id) => device.values.numeric(endpoint, aps.cluster, id) ?? []);
      const key = [device.node.id, endpoint, aps.cluster, rules.indexOf(rule)].join();
      const earlier = this.#breaches.get(key);
      if (isExcused(rule, device.values, endpoint)) this.#breaches.delete(key);
      else if (!rule.isBroken(...attributes.map(({ raw }) => raw))) {
        if (earlier && now - earlier.at <= MOMENT) this.#breaches.delete(key);
      } else if (!earlier && (rule.againstConstant || attributes.slice(0, 2).every(({ at }) => now - at <= MOMENT))) {
        this.#breaches.set(key, {
          device,
          breach: { kind: rule.kind, text: rule.text, witnesses: attributes.map(lastWitness) },
          at: now,
        });
      }
    }
  }

  hearCommand(packet: Packet, device: Device): void {
    const { aps, zcl, nwk } = packet;
    const rule = COMMAND_RULES.get(commandKey(aps.cluster, zcl.toClient, zcl.command))?.(
      packet,
      this.#context.devices.at(packet, nwk.destination),
    );
    if (!rule) return;
    const key = `${device.node.id} ${rule}`;
    const broken = this.#commands.get(key) ?? { device, rule, frame: packet.number, count: 0 };
    broken.count++;
    this.#commands.set(key, broken);
  }

  *findings(): Iterable<Finding> {
    const { capture, devices } = this.#context;
    for (const device of devices.proven)
      for (const breach of rangeBreaches(device.values)) yield this.#findingOf(device, breach);
    for (const { device, breach } of this.#breaches.values()) yield this.#findingOf(device, breach);
    const kind = NetworkFinding.clusterRule;
    for (const { device, rule, frame, count } of this.#commands.values()) {
      yield {
        kind,
        severity: "note",
        frame,
        related: [],
        device: device.node,
        message: `${capture.labelOf(device.node)} sent "${summarise(capture.packet(frame))}", but ${rule}. ${kind.cause} ${kind.cure}`,
        evidence: `Such a command was heard ${spellTimes(count)}.`,
        group: rule,
      };
    }
  }

  #findingOf(device: Device, { kind, text, witnesses }: Breach): Finding {
    const { capture } = this.#context;
    const spell = ({ attribute, frame }: Witness): string => {
      const record = attribute.decode(capture, frame);
      return record ? `${record.id.name ?? hex16(attribute.id)} (${describe(record.value)})` : hex16(attribute.id);
    };
    const [{ attribute, frame }] = witnesses;
    const where = `${capture.definitions.clusterName(attribute.cluster)} on ${capture.labelOf(device.node)}`;
    return {
      kind,
      severity: kind === NetworkFinding.clusterRule ? "note" : "warning",
      frame,
      related: [...new Set(witnesses.map((witness) => witness.frame))].filter((other) => other !== frame),
      device: device.node,
      message: `${where}: ${text.replace(/\{(\d)\}/g, (_, index) => spell(witnesses[index]))}. ${kind.cause} ${kind.cure}`,
      evidence: "The device itself gave or accepted these values.",
      group: [attribute.endpoint, attribute.cluster, ...witnesses.map((witness) => witness.attribute.id)].join(),
    };
  }
}
