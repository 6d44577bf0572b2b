import { createCipheriv } from "node:crypto";
import type { EncryptBlocks } from "../../dissectors/security/ccm-batch.ts";

/** ECB, which Electron's crypto has too. On a big-endian machine no MIC would fit, and frames would open one by one. */
export function nativeAes(key: Uint8Array): EncryptBlocks {
  const cipher = createCipheriv("aes-128-ecb", key, null).setAutoPadding(false);
  return (words) => {
    const { buffer, byteOffset } = cipher.update(words);
    return new Int32Array(buffer, byteOffset, words.length);
  };
}
