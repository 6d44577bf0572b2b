import { expect, test } from "vitest";
import { walk } from "../../../dissectors/layout/item.ts";
import { hex8, hex16 } from "../../../dissectors/notation.ts";
import { ABSENT } from "../../../dissectors/packet.ts";
import { openCapture } from "../../support/engine.ts";
import { corpus } from "../../support/outside.ts";

const FIRST_VENDOR_CLUSTER = 0x8000;
const FIRST_VENDOR_ATTRIBUTE = 0x5000;
const FIRST_PRIVATE_PROFILE = 0xc000;
const LIGHT_LINK = 0xc05e;

function* unnamedIn(packet) {
  const { aps, zcl, protocol, command } = packet;
  if (protocol === "zdp" && command === undefined) yield `ZDP command ${hex16(aps.cluster)}`;
  if (protocol !== "zcl" || zcl.manufacturer !== ABSENT || aps.cluster >= FIRST_VENDOR_CLUSTER) return;
  if (aps.profile >= FIRST_PRIVATE_PROFILE && aps.profile !== LIGHT_LINK) return;
  const cluster = `cluster ${hex16(aps.cluster)}`;
  if (zcl.clusterName === undefined) yield cluster;
  if (command === undefined && zcl.command !== ABSENT) yield `${cluster} command ${hex8(zcl.command)}`;
  const ids = [];
  walk(
    packet.body(),
    (item) => item.shape.kind === "attribId" && item.form === "number" && !item.name && ids.push(item.raw),
  );
  yield* ids.filter((id) => id < FIRST_VENDOR_ATTRIBUTE).map((id) => `${cluster} attribute ${hex16(id)}`);
}

test("no standard cluster, attribute or command in the real captures lacks a name", async (context) => {
  const unnamed = new Set();
  for (const entry of corpus(context)) {
    const capture = await openCapture(entry);
    for (let number = 1; number <= capture.count; number++) {
      const packet = capture.packet(number);
      if (packet.sound) for (const place of unnamedIn(packet)) unnamed.add(`${entry.file}: ${place}`);
    }
  }
  expect([...unnamed]).toEqual([]);
});
