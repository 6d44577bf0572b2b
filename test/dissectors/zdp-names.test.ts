import { expect, it } from "vitest";
import { FieldCatalogue } from "../../analysis/filter/fields/catalogue.ts";
import { Capture } from "../../analysis/store/capture.ts";
import { blankFrame } from "../../captures/frame.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { ZDP_TABLE } from "../../dissectors/zdp/frame.ts";

it("every ZDP command has a specification name of its own", () => {
  const names = [...ZDP_TABLE.values()].map(({ specificationName }) => specificationName);
  expect(names).not.toContain(undefined);
  expect(new Set(names).size).toBe(names.length);
});

it("the tree gives a ZDP command's specification name", () => {
  const buffer = bytesOfHex("6188 01 621a 2b1a 0000  0800 2b1a 0000 1e 01  00 00 3100 0000 00 01  07 00");
  const capture = new Capture();
  capture.append({ ...blankFrame(), time: 0, buffer, end: buffer.length });
  expect(capture.tree(1).at(-1)).toMatchObject({ label: "Neighbour Table Request", text: "Mgmt_Lqi_req" });
});

it("so does the description of its field", () => {
  const field = new FieldCatalogue(new Definitions()).find("zdp.neighbour_table_request");
  expect(field?.label).toBe("Neighbour Table Request (Mgmt_Lqi_req)");
});
