// Holding a rebuilt image against the OTA file format.
import { MANUFACTURERS } from "../../dissectors/names/manufacturers.ts";
import { counted, hex16, hexNumber, ieeeAt, printable, spellBytes } from "../../dissectors/notation.ts";
import { type ByteRange, type Disagreement, type Image, imageKey, isDeviceSpecific, MAX_IMAGE_BYTES } from "./image.ts";

const FILE_IDENTIFIER = 0x0beef11e;
const FIXED_HEADER = 56;
const ELEMENT_HEADER = 6;
const MAX_ELEMENTS = 256;
const FIRST_MANUFACTURER_TAG = 0xf000;
const TAGS = [
  "Upgrade image",
  "ECDSA signature",
  "ECDSA certificate",
  "Integrity code",
  "Picture",
  "ECDSA signature, suite 2",
  "ECDSA certificate, suite 2",
];

export interface ImageHeader {
  headerVersion: number;
  headerLength: number;
  manufacturer: number;
  imageType: number;
  version: number;
  stackVersion: number;
  /** Safe to print. */
  text: string;
  size: number;
  securityCredentialVersion?: number;
  destination?: string;
  minHardwareVersion?: number;
  maxHardwareVersion?: number;
}

export interface SubElement {
  tag: number;
  name: string | null;
  offset: number;
  length: number;
  complete: boolean;
}

export interface Manufacturer {
  id: number;
  name: string | null;
}

export interface ImageReport {
  key: string;
  manufacturer: Manufacturer;
  imageType: number;
  version: number;
  /** Null when neither the header nor an offer was heard. */
  size: number | null;
  heardBytes: number;
  complete: boolean;
  heard: ByteRange[];
  missing: ByteRange[];
  disagreements: Disagreement[];
  header: ImageHeader | null;
  subElements: SubElement[];
  problems: string[];
  fileName: string;
  fileLength: number;
}

export const manufacturerOf = (id: number): Manufacturer => ({ id, name: MANUFACTURERS[id] ?? null });

const viewOf = (bytes: Uint8Array | undefined): DataView | undefined =>
  bytes && new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function readHeader(image: Image, problems: string[]): ImageHeader | undefined {
  const identifier = viewOf(image.read(0, 4))?.getUint32(0, true);
  if (identifier !== undefined && identifier !== FILE_IDENTIFIER) {
    problems.push(
      `It begins with ${hexNumber(identifier, 8)}, not with the OTA file identifier ${hexNumber(FILE_IDENTIFIER, 8)}.`,
    );
    return undefined;
  }
  const bytes = image.read(0, FIXED_HEADER);
  const view = viewOf(bytes);
  if (bytes === undefined || view === undefined) return undefined;
  const word = (at: number): number => view.getUint16(at, true);
  const header: ImageHeader = {
    headerVersion: word(4),
    headerLength: word(6),
    manufacturer: word(10),
    imageType: word(12),
    version: view.getUint32(14, true),
    stackVersion: word(18),
    text: printable(String.fromCharCode(...bytes.subarray(20, 52)).split("\0")[0]).trim(),
    size: view.getUint32(52, true),
  };
  let at = FIXED_HEADER;
  const optional = (bit: number, length: number): Uint8Array | undefined => {
    if (!(word(8) & bit)) return undefined;
    at += length;
    return image.read(at - length, length);
  };
  const [credential, destination, hardware] = [optional(1, 1), optional(2, 8), viewOf(optional(4, 4))];
  if (credential) header.securityCredentialVersion = credential[0];
  if (destination) header.destination = ieeeAt(destination, 0);
  if (hardware)
    [header.minHardwareVersion, header.maxHardwareVersion] = [hardware.getUint16(0, true), hardware.getUint16(2, true)];
  if (header.headerLength < at)
    problems.push(`The header gives its length as ${header.headerLength}, but its fields take ${at} bytes.`);

  const { id } = image;
  if (header.manufacturer !== id.manufacturer || header.imageType !== id.imageType || header.version !== id.version) {
    problems.push(
      `The header is that of manufacturer ${hex16(header.manufacturer)}, type ${hex16(header.imageType)}, version ${hexNumber(header.version, 8)}, which is not what the blocks were sent as.`,
    );
  }
  return header;
}

/** Stops at the first sub-element whose header was not heard. */
function readSubElements(image: Image, header: ImageHeader, problems: string[]): SubElement[] {
  const elements: SubElement[] = [];
  for (
    let offset = Math.max(header.headerLength, FIXED_HEADER);
    offset < header.size && elements.length < MAX_ELEMENTS;
  ) {
    if (offset + ELEMENT_HEADER > header.size) {
      problems.push(`The file goes on for ${spellBytes(header.size - offset)} after the last sub-element.`);
      break;
    }
    const view = viewOf(image.read(offset, ELEMENT_HEADER));
    if (view === undefined) break;
    const [tag, length] = [view.getUint16(0, true), view.getUint32(2, true)];
    const end = offset + ELEMENT_HEADER + length;
    const name = tag >= FIRST_MANUFACTURER_TAG ? "Manufacturer's own" : (TAGS[tag] ?? null);
    elements.push({
      tag,
      name,
      offset,
      length,
      complete: image.heard.some((range) => range.start <= offset && range.end >= end),
    });
    if (end > header.size)
      problems.push(
        `The sub-element at offset ${offset} runs ${spellBytes(end - header.size)} past the end of the file.`,
      );
    offset = end;
  }
  return elements;
}

export function reportOn(image: Image): ImageReport {
  const { id, heard, disagreements, announcedSizes } = image;
  const problems: string[] = [];
  // Logs and settings are often sent bare.
  const header = readHeader(image, isDeviceSpecific(id.imageType) ? [] : problems);
  const subElements = header ? readSubElements(image, header, problems) : [];

  const sizes = [...new Set([...announcedSizes, ...(header ? [header.size] : [])])];
  if (sizes.length > 1) problems.push(`The offers and the header disagree on its size: ${sizes.join(", ")} bytes.`);
  const size = sizes.find((one) => one <= MAX_IMAGE_BYTES) ?? sizes.at(0);
  const end = heard.at(-1)?.end ?? 0;
  const isAbsurd = size !== undefined && size > MAX_IMAGE_BYTES;
  if (isAbsurd)
    problems.push(
      `Its size of ${spellBytes(size)} is beyond any real image, so the file ends with the last block heard.`,
    );
  if (image.absurdBlocks > 0)
    problems.push(
      `${counted(image.absurdBlocks, "block")} with an offset beyond ${spellBytes(MAX_IMAGE_BYTES)} had to be left out.`,
    );
  if (size !== undefined && end > size)
    problems.push(`Blocks run ${spellBytes(end - size)} past its size, and are left out.`);
  if (disagreements.length > 0)
    problems.push(
      `${counted(disagreements.length, "block")} disagreed with what was heard before, first at offset ${disagreements[0].offset}.`,
    );

  const missing = image.missing(size ?? end);
  const complete = size !== undefined && missing.length === 0;
  const key = imageKey(id);
  return {
    key,
    manufacturer: manufacturerOf(id.manufacturer),
    imageType: id.imageType,
    version: id.version,
    size: size ?? null,
    heardBytes: (size ?? end) - missing.reduce((sum, range) => sum + range.end - range.start, 0),
    complete,
    heard,
    missing,
    disagreements,
    header: header ?? null,
    subElements,
    problems,
    fileName: `${key}${complete ? "" : ".partial"}${disagreements.length > 0 ? ".disputed" : ""}.ota`,
    fileLength: size === undefined || isAbsurd ? end : size,
  };
}
