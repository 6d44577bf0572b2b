import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Analysis } from "../../../analysis/analysis.ts";
import { SYNTHETIC_KEY } from "../../../captures/samples/mesh.ts";
import { htmlOf } from "../../../main/summary/html.ts";
import { inert, markdownOf } from "../../../main/summary/markdown.ts";
import { summaryOf } from "../../../main/summary/summary.ts";
import { scratchFolder, zigscope } from "../../support/cli.ts";
import { outageCapture } from "../../support/outage-capture.ts";
import { SAMPLE } from "../../support/outside.ts";
import { Cluster, settledHome } from "../../support/scenario.ts";

const text = (characters) => Buffer.from(characters).toString("hex");

/** The lamp has this model, and refuses a command that holds a PIN. */
function refusingLamp(model: string) {
  const { scenario, net, well, hub, lamp } = settledHome();
  well.identify(lamp, { manufacturer: "Acme", model });
  net.zcl(hub, lamp, 0x0101, `01 20 01 06 ${text("493817")}`);
  net.zcl(lamp, hub, 0x0101, "18 20 0b 01 c3");
  net.zcl(hub, lamp, Cluster.onOff, `01 21 77 ${SYNTHETIC_KEY}`);
  net.zcl(lamp, hub, Cluster.onOff, "18 21 0b 77 01");
  return { analysis: scenario.idle(30).analysis(), lamp };
}

const bothForms = async (analysis, anonymise = false) => {
  const summaries = [await summaryOf(analysis, { name: "ada-home.pcapng", anonymise })];
  return [markdownOf(summaries), htmlOf(summaries)];
};

it("prints the verdict, the lanes, each cause with its frames and diagram, and the devices", () => {
  const { args, lost } = outageCapture();
  const { status, stdout } = zigscope(["summary", ...args]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^\*\*PAN 0x1a62.*, is degraded\.\*\* 0x1a2b was silent once/m);
  expect(stdout).toMatch(/^\|─+█+─+\| 0x1a2b$/m);
  expect(stdout).toMatch(new RegExp(`^- \\*\\*Frames:\\*\\* .*\\b${lost[0]}\\b`, "m"));
  expect(stdout).toMatch(new RegExp(`^  P\\d->>P\\d: \\[${lost[0]}\\] Toggle .*\\n  P\\d--xP\\d: No reply heard`, "m"));
  expect(stdout).toMatch(/^\| 0x1a2b \| 1\s\(error\) \| `[0-9a-f:]{23}` \| router \|/m);
  expect(stdout).toContain("Also in earshot: 1 neighbouring network");
});

it("narrows to one device, and says so when nothing concerns it", () => {
  const { args } = outageCapture();
  const [lamp, plug] = ["0x1a2b", "0x4c71"].map((device) => zigscope(["summary", ...args, "--device", device]).stdout);
  expect(lamp).toContain("1 cause concerns 0x1a2b.");
  expect(lamp).not.toMatch(/^\| 0x4c71/m);
  expect(plug).toContain("No error or warning concerns 0x4c71.");
  expect(plug).not.toContain("fell silent");
});

it("takes the form from the file's name, and replaces no input", () => {
  const cwd = scratchFolder();
  expect(zigscope(["summary", SAMPLE, SAMPLE, "-w", "out.html"], { cwd }).status).toBe(0);
  const page = readFileSync(join(cwd, "out.html"), "utf8");
  expect(page.match(/<h1>/g)).toHaveLength(2);
  expect(page).not.toMatch(/<script|<link|src=|href=|url\(/);
  expect(zigscope(["summary", SAMPLE, "-w", "out.pdf"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".html or .md"),
  });
  expect(zigscope(["summary", "out.html", "-w", "out.html"], { cwd }).stderr).toContain("it is one of the inputs");
});

it("holds no key or PIN, though its diagrams show the frames that do", async () => {
  for (const form of await bothForms(refusingLamp("Lamp").analysis)) {
    expect(form).toContain("Unlock Door");
    expect(form).toContain("Command 0x77");
    expect(form).not.toMatch(new RegExp(`493817|${text("493817")}|${SYNTHETIC_KEY.slice(0, 12)}`));
  }
});

it("anonymised, holds no real address, name, file name or date", async () => {
  const { analysis, lamp } = refusingLamp("Lamp");
  analysis.capture.deviceNames.set(lamp.ieee, "Bedroom of Ada");
  const [plain, anonymised] = [await bothForms(analysis), await bothForms(analysis, true)];
  const personal = [lamp.ieee, "Bedroom of Ada", "ada-home", " UTC"];
  for (const form of plain) expect(personal.filter((part) => form.includes(part))).toEqual(personal);
  for (const form of anonymised) {
    expect(personal.filter((part) => form.includes(part))).toEqual([]);
    expect(form).toContain("Lamp (0x1a2b)");
  }
});

it("takes in what a list of devices says; anonymised, neither its names nor its own", async () => {
  const { scenario, lamp } = settledHome();
  const { capture } = scenario.idle(900).analysis();
  const onOff = { endpoint: 1, cluster: Cluster.onOff };
  const listed = {
    ieee: lamp.ieee,
    name: "Bedroom of Ada",
    model: "Bulb A",
    bindings: [{ ...onOff, target: scenario.hub.ieee }],
    reporting: [{ ...onOff, attribute: 0, minInterval: 0, maxInterval: 60 }],
  };
  capture.knowledge.deviceLists.add({ origin: "ada.db", kind: "file", devices: [listed] });
  capture.settle();
  const analysis = new Analysis(capture).finish();
  const codes = analysis.findings.groups().map(({ kind }) => kind.code);
  expect(codes).toEqual(["report-overdue"]);
  const [[plain], [anonymised]] = [await bothForms(analysis), await bothForms(analysis, true)];
  expect(plain).toMatch(/Bedroom of Ada \(0x1a2b\).*`report-overdue`/s);
  expect(anonymised).toMatch(/Bulb A \(0x1a2b\).*`report-overdue`/s);
  expect(anonymised).not.toMatch(/\bada\b/i);
});

it("text from the air stays text", async () => {
  const [markdown, page] = await bothForms(refusingLamp('<img src=x>"|\n```\n[a](b);%%{').analysis);
  expect(page).toContain("&#60;img src=x&#62;&#34;|\\x0a```");
  expect(page).not.toContain("<img");
  expect(markdown).not.toContain("<img");
  expect(markdown).toContain("as #60;img src=x#62;#34;|#92;x0a#96;#96;#96;#92;x0a[a](b)#59;#37;#37;#123; (0x1a2b)");
  expect(markdown.match(/```/g)).toHaveLength(markdown.match(/^```/gm).length);
  const widths = markdown.match(/^\| .*\|$/gm).map((row) => row.split(/(?<!\\)\|/).length);
  expect(new Set(widths).size).toBe(1);
});

it.for([
  ["![x](http://a.example/b)", "!\\[x\\](`http://a.example/b`)"],
  ["ask @everyone about #12.", "ask `@everyone` about `#12`."],
  ["00:0d:6f:ab:cd:00:00:01 at 0:09:15", "`00:0d:6f:ab:cd:00:00:01` at 0:09:15"],
  ["*a* _b_ `c` $d$ &amp;", "\\*a\\* \\_b\\_ &#96;c&#96; \\$d\\$ &amp;amp;"],
])("writes %s in Markdown so that it does nothing", ([given, written]) => {
  expect(inert(given)).toBe(written);
});
