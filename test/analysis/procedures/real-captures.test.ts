import { expect, it } from "vitest";
import { openCapture } from "../../support/engine.ts";
import { corpusFile } from "../../support/outside.ts";
import { readingOf, stepsThatAre } from "../../support/scripted-home.ts";

const read = async (context, name: string) => readingOf(await openCapture(corpusFile(context, name)));
const outline = (procedures) => procedures.map(({ kind, frame, outcome }) => `${frame} ${kind} ${outcome}`);

it("a key fob tries four parents of a JN516x's network, and leaves for want of a link key", async (context) => {
  const { ofKind } = await read(context, "abeille-zigate-keyfob-join.pcapng");
  expect(ofKind("join").map((join) => [join.frame, join.outcome, ...stepsThatAre("not-heard", join)])).toEqual([
    [68, "failed", "announce"],
    [107, "failed", "tunnel"],
    [141, "failed", "tunnel"],
    [175, "failed", "linkKey"],
    [1095, "failed", "announce"],
    [1141, "incomplete", "announce"],
  ]);
  expect(new Set(ofKind("join").map(({ device }) => device.ieee)).size).toBe(1);
});

it.for([
  ["silabs-app-link-key", "6 join complete", "58 join complete", "144 link-key complete"],
  ["silabs-install-code-joining-router-sed", "4 join complete", "58 join complete"],
  ["silabs-joining-well-known-key", "6 join failed", "14 join complete", "68 join failed", "95 join complete"],
  ["silabs-nwk-key-update", "6 join complete", "58 join complete", "144 key-switch complete"],
  [
    "silabs-unsecured-rejoining",
    "6 join complete",
    "52 join complete",
    "153 key-switch complete",
    "169 rejoin complete",
  ],
])("%s reads the same from both of its files", async ([name, ...expected], context) => {
  const told = async (file: string) => (await read(context, file)).procedures.filter(({ kind }) => kind !== "steering");
  const [pcapng, isd] = [await told(`${name}.pcapng`), await told(`${name}.isd`)];
  expect(outline(pcapng)).toEqual(expected);
  // Not by frame number: one of the pcapng files has a damaged frame in two pieces.
  expect(isd.map(({ summary }) => summary)).toEqual(pcapng.map(({ summary }) => summary));
});

it("a sensor that joins a SmartThings hub again and again stays one device", async (context) => {
  const { ofKind, devices } = await read(context, "smartthings-sth3-duos.pcap");
  const sensors = devices.filter(({ model }) => model === "3325-S");
  expect(sensors).toMatchObject([{ address: "0x4238", role: "end-device" }]);
  expect(sensors[0].addresses.map(({ address }) => address)).toContain("0xf304");
  expect(ofKind("join").findLast(({ device }) => device.ieee === sensors[0].ieee).outcome).toBe("complete");
});

it("tells the touchlink that works from the one that fails", async (context) => {
  const working = await read(context, "whad-touchlink-provisioning-tap.pcap");
  expect(outline(working.procedures)).toEqual(["8 touchlink complete", "51 rejoin complete"]);
  const failing = await read(context, "whad-touchlink-failed-tap.pcapng");
  expect(outline(failing.ofKind("touchlink"))).toEqual(["19 touchlink failed"]);
  expect(failing.faults).toContain("error touchlink-failed");
});
