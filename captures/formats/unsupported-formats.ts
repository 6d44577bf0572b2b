import { NotCaptureError } from "../capture-error.ts";

const UNPACK = "unpack it first";

/** Files that people open by mistake, by their first bytes. */
const UNSUPPORTED_FORMATS: [magic: string, description: string][] = [
  ["\x89PNG", "a PNG image"],
  ["\xff\xd8\xff", "a JPEG image"],
  ["GIF8", "a GIF image"],
  ["%PDF", "a PDF document"],
  ["\x7fELF", "a program"],
  ["MZ\x90", "a program"],
  ["\x1e\xf1\xee\x0b", "a Zigbee OTA image"],
  ["btsnoop\0", "a Bluetooth log"],
  ["7z\xbc\xaf", `a 7-Zip archive (${UNPACK})`],
  ["Rar!", `a RAR archive (${UNPACK})`],
  ["\xfd7zXZ", `an xz archive (${UNPACK})`],
  ["BZh", `a bzip2 archive (${UNPACK})`],
  ["PK\x05\x06", "an empty ZIP archive"],
  ["8BPS", "a Photoshop image"],
  ["version https://", "a Git LFS pointer (git lfs pull fetches the file itself)"],
];

export function refuseUnsupportedFormat(name: string, head: string): void {
  const format = UNSUPPORTED_FORMATS.find(([magic]) => head.startsWith(magic));
  if (format) throw new NotCaptureError(`${name} is not a capture: it is ${format[1]}`);
}
