import { basename } from "node:path";
import { ClusterIndex } from "../../../analysis/user-dissectors/cluster-index.ts";
import { DefinitionError, type Place } from "../../../analysis/user-dissectors/definition-error.ts";
import { BLANK_DISSECTOR, starterName, starterSource } from "../../../analysis/user-dissectors/starter.ts";
import { Trial, type TrialRow } from "../../../analysis/user-dissectors/trial.ts";
import { type Dialect, dialectOf } from "../../../analysis/user-dissectors/unknowns.ts";
import type { TreeNode } from "../../../dissectors/output/tree.ts";
import { readDissectorText } from "../../storage/dissector-files.ts";
import { FRAMES_PER_STEP, inSlices } from "../../workspace/slices.ts";
import { readDissector, type UserDissector, UserDissectors } from "../../workspace/user-dissectors.ts";
import type { ApiContext } from "../context.ts";

export interface Remark {
  place: Place;
  message: string;
}

export interface Preview {
  /** When this is set, the rest is empty. */
  error?: Remark;
  clashes: Remark[];
  rows: TrialRow[];
  /** How many frames the definitions are for, and whether there may be more that were not looked at. */
  matching: number;
  more: boolean;
  /** The frame asked for if the definitions are for it, or else the first that they are. */
  shown?: { frame: number; tree: TreeNode[] };
}

export interface UnknownDialect extends Dialect {
  firstFrame: number;
  frames: number;
  attributes: number;
  commands: number;
}

export interface DissectorsApi {
  list(): UserDissector[];
  unknowns(): Promise<UnknownDialect[]>;
  /** Adds a draft, filled in from what was heard on the cluster of this frame. Returns its name. */
  start(frame: number | undefined): Promise<string>;
  /** Adds a copy of a file, in force unless it is wrong. */
  addFile(path: string): Promise<{ name: string; error?: string }>;
  preview(name: string, source: string, frame: number | undefined): Promise<Preview>;
  /** Keeps what is being typed; undefined gives it up. */
  keepDraft(name: string, draft: string | undefined): Promise<void>;
  /** Rejects with the file and the line if it is wrong. */
  apply(name: string, source: string): Promise<void>;
  setOff(name: string, off: boolean): Promise<void>;
  /** Returns the name that it got. */
  rename(name: string, wanted: string): Promise<string>;
  remove(name: string): Promise<void>;
}

/** A preview follows each key press, so it reads no more frames than this. */
const MOST_FRAMES_TRIED = 20_000;

export function dissectorsApi({ workspace, files, storage, onLaunch, onStop }: ApiContext): DissectorsApi {
  const userDissectors = new UserDissectors(workspace, storage);
  onLaunch(({ dissector }) => userDissectors.launch(dissector));
  onStop(() => userDissectors.stop());

  let latest: ClusterIndex | undefined;
  workspace.onNewCapture(() => {
    latest = undefined;
  });
  async function indexed(): Promise<ClusterIndex> {
    if (latest?.revision !== workspace.capture.revision) latest = new ClusterIndex(workspace.capture);
    const index = latest;
    await inSlices(() => index === latest && index.advance(FRAMES_PER_STEP));
    return index === latest ? index : indexed();
  }

  async function preview(name: string, source: string, wanted: number | undefined): Promise<Preview> {
    const clusters = await readDissector(source, name);
    const { all, clashes } = userDissectors.tryOut(name, clusters);
    const { capture, frames } = await indexed();
    const tried = clusters.map(({ definition }) => definition);
    const trial = new Trial(
      capture,
      tried,
      all.map(({ definition }) => definition),
    );
    const lists = [...new Set(tried.map(({ id }) => id))].flatMap((id) => frames.get(id) ?? []);
    const offered = new Set(lists.flatMap((list) => [...list.values.subarray(0, MOST_FRAMES_TRIED / lists.length)]));
    const more = lists.reduce((sum, list) => sum + list.length, 0) > offered.size;
    if (wanted !== undefined && wanted >= 1 && wanted <= capture.count) {
      offered.delete(wanted);
      trial.offer(wanted);
    }
    for (const frame of offered) trial.offer(frame);
    const frame = trial.rows[0]?.frame;
    return {
      clashes: clashes.flatMap(({ of, message }) => (clusters.includes(of) ? { place: of.place, message } : [])),
      rows: trial.rows.sort((a, b) => a.frame - b.frame),
      matching: trial.matching,
      more,
      shown: frame === undefined ? undefined : { frame, tree: trial.tree(frame) },
    };
  }

  return {
    list: () => userDissectors.all,

    unknowns: async () =>
      (await indexed()).unknowns.all.map(({ tables, ...dialect }) => ({
        ...dialect,
        attributes: tables.attributes.size + tables.clientAttributes.size,
        commands: tables.toServer.size + tables.toClient.size,
      })),

    async start(frame): Promise<string> {
      if (frame === undefined) return userDissectors.add("my-cluster", BLANK_DISSECTOR);
      const { capture, unknowns } = await indexed();
      const packet = capture.packet(frame);
      if (packet.protocol !== "zcl") throw new Error(`Frame ${frame} carries no ZCL, so no cluster describes it.`);
      const unknown = unknowns.of(dialectOf(packet), frame);
      const source = starterSource(unknown);
      return (
        userDissectors.all.find(({ draft }) => draft === source)?.name ??
        userDissectors.add(starterName(unknown), source)
      );
    },

    async addFile(path): Promise<{ name: string; error?: string }> {
      const source = await readDissectorText(files.readable(path));
      const name =
        userDissectors.all.find(({ applied, draft }) => (draft ?? applied) === source)?.name ??
        userDissectors.add(basename(path), source);
      return userDissectors.apply(name, source).then(
        () => ({ name }),
        (error: Error) => ({ name, error: error.message }),
      );
    },

    preview: (name, source, frame) =>
      preview(name, source, frame).catch((error) => {
        if (!(error instanceof DefinitionError)) throw error;
        return {
          error: { place: error.place, message: error.reason },
          clashes: [],
          rows: [],
          matching: 0,
          more: false,
        };
      }),

    keepDraft: (name, draft) => userDissectors.change(name, { draft: draft === undefined ? undefined : String(draft) }),
    apply: (name, source) => userDissectors.apply(name, String(source)),
    setOff: (name, off) => userDissectors.change(name, { off: off ? true : undefined }),
    async rename(name, wanted): Promise<string> {
      const free = [name, name.slice(0, -3)].includes(wanted.trim()) ? name : userDissectors.freeName(wanted);
      await userDissectors.change(name, { name: free });
      return free;
    },
    remove: (name) => userDissectors.remove(name),
  };
}
