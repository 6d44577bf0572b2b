import { expect, test } from "vitest";
import { FRAME_TEXTS } from "../support/frame-texts.ts";
import { FAILURE_LINES } from "../support/log-lines.ts";
import { openForTest, showTab } from "../support/window.ts";

test("Ctrl+V opens log lines or a hex dump, and leaves the capture alone when it is neither", async (context) => {
  const { page } = await openForTest(context, { args: [], onOverview: true });
  const paste = async (text: string) => {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await page.keyboard.press("Control+V");
  };
  await page.getByText("paste log lines").waitFor();
  await paste(
    [0, 1, 2].map((minute) => `[2026-03-04 10:0${minute}:00] error: ${FAILURE_LINES["no route"][0]}`).join("\n"),
  );
  await page
    .getByText(/^Lamp .* was unreachable once/)
    .first()
    .waitFor();

  await paste(FRAME_TEXTS["a dump with no FCS"]);
  await page.getByText("the text gives no times").waitFor();
  const packets = await showTab(page, "Packets");
  await packets.getByText("Beacon Request").first().waitFor();

  await paste("Dear all, my lamp does not work");
  await page.getByText("Pasted text is not a capture").waitFor();
  expect(await packets.getByText("Beacon Request").count()).toBeGreaterThan(0);
});
