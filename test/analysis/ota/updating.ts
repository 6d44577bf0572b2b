// A firmware update of the made-up home's lamp.
import { type Bytes, bytes, u16, u32 } from "../../../captures/samples/bytes.ts";
import { Home } from "../../support/scripted-home.ts";

const OTA = 0x0019;
const BLOCK = 40;

/** An OTA file of 400 bytes, and so ten blocks, with one sub-element. */
export function otaFile({ size = 400, codeLength = 338, title = "Lamp" } = {}) {
  const code = Buffer.from(Array.from({ length: 338 }, (_, index) => (index * 7) % 251));
  const header = bytes(
    "1ef1ee0b 0001 3800 0000 f1ff 1600 02000000 0200",
    Buffer.from(title.padEnd(32, "\0")),
    u32(size),
  );
  return bytes(header, u16(0), u32(codeLength), code);
}

/** From version 1 to version 2. */
export class Update extends Home {
  readonly file: Buffer;
  readonly imageType: number;

  constructor(file = otaFile(), imageType = 0x0016) {
    super();
    this.file = file;
    this.imageType = imageType;
  }

  image(version = 2) {
    return bytes("f1ff", u16(this.imageType), u32(version));
  }

  asks(...command: Bytes[]) {
    this.say(this.lamp, this.hub, OTA, 0x11, ...command);
    return this;
  }

  replies(...command: Bytes[]) {
    this.answer(this.hub, this.lamp, OTA, 0x19, ...command);
    return this;
  }

  /** A Default Response, given as the command's id and the status. */
  refuses(response: Bytes) {
    this.answer(this.hub, this.lamp, OTA, 0x18, 0x0b, response);
    return this;
  }

  query(version = 1) {
    return this.asks("01 00", this.image(version));
  }

  offer(size = this.file.length) {
    return this.query().replies("02 00", this.image(), u32(size));
  }

  request(offset: number, size = BLOCK) {
    return this.asks("03 00", this.image(), u32(offset), size);
  }

  block(offset: number, data = this.file.subarray(offset, offset + BLOCK)) {
    return this.replies("05 00", this.image(), u32(offset), data.length, data);
  }

  /** WAIT_FOR_DATA, in place of a block. */
  postpones(seconds: number, blockDelayMs = 0) {
    return this.replies("05 97", u32(0), u32(seconds), u16(blockDelayMs));
  }

  /** A block about every half second. */
  download(from = 0, to = this.file.length) {
    for (let offset = from; offset < to; offset += BLOCK) this.wait(0.4).request(offset).block(offset);
    return this;
  }

  end(status = 0) {
    return this.asks(0x06, status, this.image());
  }

  upgrade(inSeconds = 0) {
    return this.replies(0x07, this.image(), u32(0), u32(inSeconds));
  }
}
