import type { Codec } from "../layout/body-reader.ts";

/** Readers for the encodings that a definition cannot describe, by the name that it gives as `codec`. */
export const CODECS: Record<string, Codec | undefined> = {};
