import { setFlagsFromString } from "node:v8";

/** Of bytecode. V8's own limit is 460. */
const LARGEST_INLINED_FUNCTION_BYTES = 60;

/**
 * The dissectors and the analysis run slowly until V8 has optimised them, which on an everyday capture is most of the
 * run. With only small functions inlined, it takes half as long, and the code is no slower. Call this once the command
 * has loaded, as V8 refuses the bytecode that was stored under other flags.
 */
export function limitInlining(): void {
  // An Electron may have frozen V8's flags, and would then abort.
  if (process.versions.electron !== undefined) return;
  setFlagsFromString(`--max-inlined-bytecode-size=${LARGEST_INLINED_FUNCTION_BYTES}`);
}
