import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { SYNTHETIC_KEY } from "../../captures/samples/mesh.ts";
import { hex, read } from "../support/capture-files.ts";
import { scratchFolder } from "../support/cli.ts";
import {
  accessibilityFaults,
  downloadOf,
  loaded,
  needsChromium,
  needsElectron,
  openInBrowser,
  openInElectron,
  SAMPLE,
} from "../support/window.ts";

async function exportDialog({ page, close }) {
  onTestFinished(close);
  await loaded(page);
  await page.getByRole("button", { name: "Export", exact: true }).click();
  return page.getByRole("dialog", { name: "Export" });
}

it("warns of a key in the browser, and downloads a decrypted capture without it", async (context) => {
  needsChromium(context);
  const window = await openInBrowser({ args: [SAMPLE] });
  const dialog = await exportDialog(window);
  expect(await dialog.getByRole("alert").textContent()).toMatch(/^Frame \d+ .*keys?\./);
  expect(await accessibilityFaults(window.page)).toEqual([]);

  await dialog.getByRole("radio", { name: /^Decrypted, for sharing/ }).check();
  expect(await dialog.getByRole("alert").count()).toBe(0);
  const { name, bytes } = await downloadOf(window.page, () =>
    dialog.getByRole("button", { name: /^Export [\d,]+ frames/ }).click(),
  );
  expect(name).toBe("synthetic-home-decrypted.pcapng");
  expect((await read(bytes)).frames).toHaveLength((await read(SAMPLE)).frames.length);
  expect(bytes.includes(hex(SYNTHETIC_KEY))).toBe(false);
  await window.page.getByText(/^Exported [\d,]+ frames; decrypted/).waitFor();
  expect(window.errors).toEqual([]);
});

it("saves where the user says in Electron, but not over the open capture", async (context) => {
  needsElectron(context);
  const folder = scratchFolder();
  const [input, output] = [join(folder, "in.pcapng"), join(folder, "out.pcap")];
  copyFileSync(SAMPLE, input);
  const window = await openInElectron({ args: [input] });
  const dialog = await exportDialog(window);
  const saveTo = async (filePath) => {
    await window.app.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, filePath);
    await dialog.getByRole("button", { name: /^Export [\d,]+ frames/ }).click();
  };

  await saveTo(input);
  await dialog.getByText("it is one of the inputs").waitFor();
  expect(readFileSync(input).equals(readFileSync(SAMPLE))).toBe(true);

  await dialog.getByRole("button", { name: "pcap", exact: true }).click();
  await saveTo(output);
  await dialog.waitFor({ state: "detached" });
  expect((await read(output)).info).toMatchObject({ format: "pcap", frames: (await read(SAMPLE)).frames.length });
});
