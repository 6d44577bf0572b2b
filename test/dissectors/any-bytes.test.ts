import fc from "fast-check";
import { expect, it } from "vitest";
import { Capture } from "../../analysis/store/capture.ts";
import { blankFrame } from "../../captures/frame.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { frameJson } from "../../dissectors/output/json.ts";
import type { TreeNode } from "../../dissectors/output/tree.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { ZDP_COMMANDS } from "../../dissectors/zdp/commands.ts";

const definitions = new Definitions();
const MAC = "6188 07 621a 2b1a 0000";
const NWK = `${MAC} 0800 2b1a 0000 1e 05`;
const word = (value: number) => Buffer.from([value & 255, value >> 8]).toString("hex");
const byte = (value: number) => word(value).slice(0, 2);

// Small numbers and type ids lead much deeper into a layout than uniform noise does.
const telling = fc.oneof(
  fc.nat(255),
  fc.nat(4),
  fc.constantFrom(0xff, 0x10, 0x20, 0x21, 0x29, 0x39, 0x41, 0x42, 0x48, 0x4c, 0xe2),
);
const noise = fc.array(telling, { maxLength: 90, size: "max" });

function faultsIn(nodes: TreeNode[], size: number, reassembledSize: number): TreeNode[] {
  return nodes.flatMap((node) => {
    const sound =
      node.start >= 0 &&
      node.start <= node.end &&
      node.end <= (node.reassembled ? reassembledSize : size) &&
      !/\p{Cc}/u.test(node.text);
    return [...(sound ? [] : [node]), ...faultsIn(node.children ?? [], size, reassembledSize)];
  });
}

function survives(prefixes: string[], runsEach: number) {
  const capture = new Capture(definitions);
  const tails = fc.sample(noise, { seed: 3077, numRuns: 997 });
  let next = 0;
  for (const prefix of prefixes) {
    for (let run = 0; run < runsEach; run++) {
      const buffer = Uint8Array.of(...bytesOfHex(prefix), ...tails[next++ % tails.length]);
      capture.append({ ...blankFrame(), time: 0, buffer, end: buffer.length });
      const { summary } = frameJson(capture.packet(capture.count));
      const reassembled = capture.packet(capture.count).reassembled?.length ?? 0;
      const faults = faultsIn(capture.tree(capture.count), buffer.length, reassembled);
      if (faults.length > 0 || /\p{Cc}|undefined/u.test(summary))
        expect({ frame: Buffer.from(buffer).toString("hex"), summary, faults }).toBeUndefined();
    }
  }
  capture.settle();
  expect(capture.count).toBe(prefixes.length * runsEach);
}

const upTo = (count: number) => Array.from({ length: count }, (_, index) => byte(index));

it("no bytes make a header's dissector throw, or give a range outside the frame", () => {
  const controls = upTo(256);
  survives(["", "0080 01 621a 0000", "0108 01 ffff ffff 0c", "0108 01 ffff ffff 8c", `${MAC} 0b00`], 600);
  survives(
    [
      ...controls.map((high) => `41${high}`),
      ...controls.map((high) => `${MAC} 08${high}`),
      ...controls.map((control) => `${NWK} ${control}`),
    ],
    4,
  );
});

it("nor a MAC, NWK, APS, Green Power or ZDP command's", () => {
  const commands = ["6388 07 621a 2b1a 0000", `${MAC} 0900 2b1a 0000 1e 05`, `${NWK} 01 2a`].flatMap((layer) =>
    upTo(20).map((id) => `${layer} ${id}`),
  );
  const greenPower = upTo(256).map((id) => `0108 01 ffff ffff 0c 78563412 ${id}`);
  survives(
    [
      ...commands,
      ...greenPower,
      ...Object.keys(ZDP_COMMANDS).map((id) => `${NWK} 00 00 ${word(Number(id))} 0000 00 2a 01`),
    ],
    12,
  );
});

it("nor any command or attribute of any cluster", () => {
  const prefixes = definitions.clusters.flatMap(({ definition, attributes }) => {
    const { id, vendor, toServer = {}, toClient = {} } = definition;
    const code = vendor?.codes?.[0];
    const header = (control: number) =>
      `${NWK} 00 01 ${word(id & 0xffff)} ${word(vendor?.profiles?.[0] ?? 0x0104)} 01 2a ${code === undefined ? byte(control) : byte(control | 4) + word(code)} 01`;
    const odd = attributes.filter(({ shape }) => shape.codec || shape.definition.entries);
    return [
      ...Object.keys(toServer).map((command) => `${header(0x01)} ${byte(Number(command))}`),
      ...Object.keys(toClient).map((command) => `${header(0x09)} ${byte(Number(command))}`),
      ...attributes.slice(0, 6).map((attribute) => `${header(0x08)} 0a ${word(attribute.id)}`),
      ...odd.flatMap((attribute) =>
        ["41", "42", "4c", "21", ""].map((type) => `${header(0x08)} 0a ${word(attribute.id)} ${type}`),
      ),
    ];
  });
  survives(prefixes, 8);
  survives(
    upTo(0x18).map((command) => `${NWK} 00 01 0207 0401 01 2a 08 01 ${command}`),
    100,
  );
});
