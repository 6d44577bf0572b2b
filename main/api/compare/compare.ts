import { basename } from "node:path";
import { Analysis } from "../../../analysis/analysis.ts";
import { type Comparison, compare } from "../../../analysis/results/comparison.ts";
import { type CaptureProfile, profileOf } from "../../../analysis/results/comparison-profile.ts";
import { Capture } from "../../../analysis/store/capture.ts";
import { readCapture } from "../../../captures/read.ts";
import type { KeyEntry } from "../../../dissectors/security/keyring.ts";
import { receiverFor } from "../../decoding-options.ts";
import { FRAMES_PER_STEP, inSlices } from "../../workspace/slices.ts";
import type { ApiContext } from "../context.ts";
import { perVersion } from "../per-version.ts";

export type Side = "before" | "after";

export interface CompareApi {
  /** Reads the capture that the open one is compared with. It stays when another is opened. */
  choose(path: string): Promise<void>;
  /** The same for the open capture as it is now, to compare the next one with. */
  keepOpenCapture(): Promise<void>;
  forget(): void;
  /** `open` is the side that the open capture takes. Undefined until there is another. */
  view(open: Side): Promise<Comparison | undefined>;
}

/** Of the other capture only its figures are held, so it costs no memory. */
interface Other {
  profile: CaptureProfile;
  /** For one that can be read again, and the keys that it was read with. */
  path?: string;
  keys?: Set<string>;
}

export function compareApi({ workspace, files }: ApiContext): CompareApi {
  let other: Other | undefined;
  const openProfile = perVersion(workspace, () =>
    profileOf(
      workspace.analysis,
      workspace.feed?.source.name ?? "",
      workspace.networks.shown.map(({ network }) => network.id),
    ),
  );
  // A key that the open capture carries often opens an earlier one of the same network.
  const keysHeld = (): Map<string, KeyEntry> =>
    new Map(workspace.capture.knowledge.keyring.keys.map(({ hex, entry }) => [hex, { ...entry, frame: undefined }]));

  async function read(path: string): Promise<Other> {
    const capture = new Capture(workspace.capture.definitions);
    const keys = keysHeld();
    for (const entry of keys.values()) capture.addKey(entry);
    for (const [key, name] of workspace.capture.deviceNames) capture.deviceNames.set(key, name);
    // Those that came inside the open capture are of its own short addresses.
    for (const { list } of workspace.capture.knowledge.deviceLists.all.toReversed())
      if (list.kind !== "remembered") capture.knowledge.deviceLists.add(list);
    const name = basename(path);
    await readCapture(path, {
      ...receiverFor(capture),
      warning: (message) => workspace.notify("warning", `${name}: ${message}`),
    }).catch((error: Error) => {
      // An upload's folder means nothing to the user.
      throw new Error(error.message.replace(path, name));
    });
    capture.settle();
    const analysis = new Analysis(capture);
    await inSlices(() => analysis.advance(analysis.count + FRAMES_PER_STEP).count < capture.count);
    return { profile: profileOf(analysis.finish(), name), path, keys: new Set(keys.keys()) };
  }

  function hold(next: Other | undefined): void {
    other = next;
    workspace.tellNow();
  }

  return {
    choose: async (path) => hold(await read(files.readable(path))),
    async keepOpenCapture() {
      if (!workspace.feed?.source.live) await workspace.idle();
      hold({ profile: openProfile() });
    },
    forget: () => hold(undefined),
    async view(open) {
      const held = other;
      const hasNewKey = [...keysHeld().keys()].some((hex) => held?.keys?.has(hex) === false);
      if (held?.path && !held.profile.isReadable && hasNewKey) {
        held.keys = new Set(keysHeld().keys());
        Object.assign(held, await read(held.path));
      }
      if (other === undefined) return undefined;
      return open === "after" ? compare(other.profile, openProfile()) : compare(openProfile(), other.profile);
    },
  };
}
