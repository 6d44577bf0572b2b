import { createCipheriv } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { bytesOfHex, hexOf } from "../../../dissectors/notation.ts";
import { decryptBlock, encryptBlock, expandKey } from "../../../dissectors/security/aes.ts";
import { openCcm } from "../../../dissectors/security/ccm.ts";
import { keyedHash, mmoHash } from "../../../dissectors/security/hash.ts";

const bytes = (minLength, maxLength = minLength) => fc.uint8Array({ minLength, maxLength });
const seeded = { seed: 3077, numRuns: 200 };

it("encrypts and decrypts a block as node:crypto does", () => {
  fc.assert(
    fc.property(bytes(16), bytes(16), (key, block) => {
      const expected = createCipheriv("aes-128-ecb", key, null).update(block);
      expect(hexOf(encryptBlock(key, block))).toBe(expected.toString("hex"));
      expect(decryptBlock(key, expected)).toEqual(block);
    }),
    seeded,
  );
});

function sealed(key, nonce, header, payload) {
  const cipher = createCipheriv("aes-128-ccm", key, nonce, { authTagLength: 4 });
  cipher.setAAD(header, { plaintextLength: payload.length });
  return Buffer.concat([header, cipher.update(payload), cipher.final(), cipher.getAuthTag()]);
}

it("opens what node:crypto sealed with CCM", () => {
  fc.assert(
    fc.property(bytes(16), bytes(13), bytes(1, 60), bytes(1, 110), (key, nonce, header, payload) => {
      const frame = sealed(key, nonce, header, payload);
      expect(openCcm(expandKey(key), nonce, frame, 0, header.length, frame.length - 4)).toBe(true);
      expect(hexOf(frame, header.length, frame.length - 4)).toBe(hexOf(payload));
    }),
    seeded,
  );
});

it("refuses a frame with any one bit changed, and leaves it as it was", () => {
  fc.assert(
    fc.property(bytes(16), bytes(13), bytes(1, 40), bytes(1, 40), fc.nat(), (key, nonce, header, payload, bit) => {
      const frame = sealed(key, nonce, header, payload);
      frame[(bit >> 3) % frame.length] ^= 1 << (bit & 7);
      const before = hexOf(frame);
      expect(openCcm(expandKey(key), nonce, frame, 0, header.length, frame.length - 4)).toBe(false);
      expect(hexOf(frame)).toBe(before);
    }),
    seeded,
  );
});

// The test vectors of the Zigbee specification, annex C.
it.each([
  ["c0", "ae3a102a28d43ee0d4a09e22788b206c"],
  ["c0c1c2c3c4c5c6c7c8c9cacbcccdcecf", "a7977e88bc0b61e8210827109a228f2d"],
])("hashes %s", (message, hash) => {
  expect(hexOf(mmoHash(bytesOfHex(message)))).toBe(hash);
});

it("makes the keyed hash", () => {
  expect(hexOf(keyedHash(bytesOfHex("404142434445464748494a4b4c4d4e4f"), [0xc0]))).toBe(
    "4512807bf94cb3400f0e2c25fb76e999",
  );
});
