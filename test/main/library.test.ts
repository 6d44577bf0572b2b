import { expect, it } from "vitest";
import * as library from "../../main/library.ts";
import { SAMPLE } from "../support/outside.ts";

const { decodeZcl, openCapture } = library;

it("exports two functions, and nothing else that would have to be kept", () => {
  expect(Object.keys(library).sort()).toEqual(["decodeZcl", "openCapture"]);
});

it("decodes a frame given as bytes or as text, by its cluster's number or name", () => {
  const expected = { summary: "Report MeasuredValue 18.78 °C", payload: { attributes: [{ value: 18.78 }] } };
  expect(decodeZcl(0x0402, Uint8Array.of(0x18, 0xfe, 0x0a, 0, 0, 0x29, 0x56, 0x07))).toMatchObject(expected);
  expect(decodeZcl("temperature", "18 fe 0a 00 00 29 56 07")).toMatchObject(expected);
});

it("iterates over a capture's frames, transactions and findings, each under a filter", async () => {
  const capture = await openCapture(SAMPLE);
  const [first] = capture.frames("zbee_aps.cmd.id == 5");
  expect(first).toMatchObject({ frame: 15, aps: { command: { name: "Transport Key" } } });
  const failed = [...capture.transactions("zcl.colour_control")].filter(({ outcome }) => outcome === "failure");
  expect(failed).toMatchObject([{ destination: "0x7e05" }]);
  expect([...capture.findings("zcl.colour_control")]).toMatchObject([
    { code: "default-response-error", device: "0x7e05" },
  ]);
  expect(() => capture.frames("zbee_nwk.scr == 1")).toThrow("zbee_nwk.src");
});

it("rejects with the reason", async () => {
  await expect(openCapture(SAMPLE, { keys: ["abc"] })).rejects.toThrow("is not a key");
  await expect(openCapture("no such.pcap")).rejects.toThrow("cannot read no such.pcap");
});
