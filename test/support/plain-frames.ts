// Unsecured frames around a payload given in hex, and what tshark makes of them.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FieldCatalogue } from "../../analysis/filter/fields/catalogue.ts";
import { FieldReader } from "../../analysis/filter/fields/field-reader.ts";
import { blankFrame } from "../../captures/frame.ts";
import { CaptureEncoder } from "../../captures/write/encoder.ts";
import { bytesOfHex } from "../../dissectors/notation.ts";
import { fieldText } from "../../dissectors/output/field-text.ts";
import { summarise } from "../../dissectors/output/summary.ts";
import { scratchFolder } from "./cli.ts";
import { captureOf } from "./engine.ts";

const word = (value: number) => Buffer.from([value & 0xff, value >> 8]).toString("hex");

export function plainFrame(hex: string) {
  const buffer = bytesOfHex(hex);
  return { ...blankFrame(), time: 1, buffer, end: buffer.length, wireLength: buffer.length, fcs: "good" as const };
}

function apsFrame(source: number, endpoint: string, cluster: number, profile: number, hex: string) {
  return plainFrame(
    `4188 01 621a 0000 ${word(source)}  0800 0000 ${word(source)} 1e 01  00 ${endpoint} ${word(cluster)} ${word(profile)} ${endpoint} 01  ${hex}`,
  );
}

/** `hex` is what follows the sequence number. */
export const zdpFrame = (cluster: number, hex: string) => apsFrame(0x1a2b, "00", cluster, 0x0000, `07 ${hex}`);

/** To the coordinator. `hex` begins with the ZCL header. */
export const zclFrame = (cluster: number, hex: string, source = 0x1a2b) => apsFrame(source, "01", cluster, 0x0104, hex);

/** A broadcast with no source, as Green Power devices send. */
export const greenPowerFrame = (hex: string) => plainFrame(`0108 02 ffff ffff ${hex}`);

export function summariesOf(frames, keys: string[] = []) {
  const capture = captureOf(frames, keys);
  return frames.map((_, index) => summarise(capture.packet(index + 1)));
}

export function runTshark(tshark: string, frames, options: string[]) {
  const encoder = new CaptureEncoder("pcap", { bare: true });
  for (const frame of frames) encoder.add(frame);
  const file = join(scratchFolder(), "frames.pcap");
  writeFileSync(file, encoder.take());
  return execFileSync(tshark, ["-r", file, ...options], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    maxBuffer: 1 << 28,
  });
}

const inDecimal = (text: string) => text.replace(/0x[0-9a-f]+/g, (hex) => String(Number(hex)));

/** For each frame, `name=values` of every field with this prefix that we have a value for: our reading, and tshark's. */
export function readByBoth(tshark: string, frames, prefix: string, except: string[] = []) {
  const capture = captureOf(frames);
  const reader = new FieldReader();
  const catalogue = new FieldCatalogue(capture.definitions);
  const fields = catalogue
    .all()
    .filter(
      ({ name, kind }) => name.startsWith(prefix) && kind !== "protocol" && !except.includes(name.slice(prefix.length)),
    );
  const slots = fields.map(({ name }) => reader.want(catalogue.entry(name)));
  const readings = frames.map((_, index) => {
    reader.read(capture, index + 1);
    return slots
      .filter(({ count }) => count > 0)
      .map(({ field, values, count }) => [
        field.name,
        values
          .slice(0, count)
          .map((value) => fieldText(field, value))
          .join(","),
      ]);
  });
  const names = [...new Set(readings.flat().map(([name]) => name))];
  const rows = runTshark(tshark, frames, ["-T", "fields", ...names.flatMap((name) => ["-e", name])]).split("\n");
  return {
    ours: readings.map((reading) => reading.map(([name, text]) => `${name}=${inDecimal(text)}`)),
    theirs: readings.map((reading, index) =>
      reading.map(([name]) => `${name}=${inDecimal(rows[index].split("\t")[names.indexOf(name)])}`),
    ),
  };
}
