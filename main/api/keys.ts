import { type KeyRow, listKeys } from "../../analysis/keys/key-list.ts";
import { KeyError } from "../../analysis/keys/spellings.ts";
import { explainUndecryptedFrames, type UndecryptedFrames } from "../../analysis/keys/undecrypted-frames.ts";
import { counted, grouped } from "../../dissectors/notation.ts";
import { readKeysOrDevices } from "../devices/given-files.ts";
import { loadGivenKeys } from "../keys/given-keys.ts";
import { looksLikeKeyFile, MAX_KEY_FILE_BYTES, parseKeyText } from "../keys/key-file.ts";
import { addKeyMaterial, type KeyMaterial, merged } from "../keys/key-material.ts";
import { RememberedKeys } from "../keys/remembered-keys.ts";
import type { ApiContext } from "./context.ts";

export interface KeysView {
  keys: (KeyRow & { remembered: boolean })[];
  /** Remembered keys that open nothing in this capture. */
  rememberedElsewhere: number;
  undecrypted: UndecryptedFrames[];
}

export interface KeysApi {
  count(): number;
  view(showSecrets: boolean): KeysView;
  /** Each adds to this capture and later ones, and says in a sentence what came of it. */
  paste(text: string): Promise<string>;
  addFile(path: string): Promise<string>;
  isKeyFile(path: string): Promise<boolean>;
  setRemembered(id: number, remembered: boolean): void;
  forgetAll(): void;
}

export function keysApi({ workspace, files, storage, onLaunch }: ApiContext): KeysApi {
  const remembered = new RememberedKeys(storage);
  const warn = (message: string): void => workspace.notify("warning", message);
  let given = merged([]);
  let pastes = 0;
  let explained: { basis: string; undecrypted: UndecryptedFrames[] } | undefined;

  workspace.onNewCapture((capture) => {
    explained = undefined;
    addKeyMaterial(capture, merged([given, { keys: remembered.entries(), addresses: [] }]));
  });
  onLaunch(async ({ key, keys }) =>
    hold(await loadGivenKeys(key, keys, (message) => workspace.notify("warning", message, "lasting"))),
  );

  function hold(material: KeyMaterial): void {
    given = merged([given, material]);
    addKeyMaterial(workspace.capture, material);
    workspace.changed();
  }

  async function add(material: KeyMaterial): Promise<string> {
    const { capture } = workspace;
    const before = capture.undecrypted.length;
    hold(material);
    const added = `Added ${counted(material.keys.filter(({ tentative }) => !tentative).length, "key")}`;
    if (capture.count === 0) return `${added}, for the next capture that you open.`;
    if (before === 0) return `${added}. Every frame was decrypted already.`;
    if (workspace.feed?.isOpen) return `${added}.`;
    await workspace.idle();
    const opened = before - capture.undecrypted.length;
    return opened > 0
      ? `${added}: ${grouped(opened)} more ${opened === 1 ? "frame is" : "frames are"} decrypted.`
      : `${added}, but no more frames open.`;
  }

  return {
    count: () => listKeys(workspace.capture, false).filter(({ source }) => source !== "built-in").length,
    view(showSecrets) {
      const { capture } = workspace;
      const basis = `${capture.count} ${capture.revision} ${capture.knowledge.keyring.revision}`;
      if (explained?.basis !== basis) explained = { basis, undecrypted: explainUndecryptedFrames(capture) };
      const kept = new Set(remembered.list().map(({ key }) => key));
      const keys = listKeys(capture, true).map((row) => ({
        ...row,
        key: showSecrets ? row.key : null,
        remembered: kept.has(row.key ?? ""),
      }));
      return {
        keys,
        rememberedElsewhere: kept.size - keys.filter((row) => row.remembered).length,
        undecrypted: explained.undecrypted,
      };
    },
    async paste(text) {
      if (text.length > MAX_KEY_FILE_BYTES) throw new KeyError("That is far more text than any key file holds.");
      const material = await parseKeyText(text, pastes === 0 ? "Pasted text" : `Pasted text ${pastes + 1}`, warn);
      pastes++;
      return add(material);
    },
    addFile: async (path) =>
      add(await readKeysOrDevices(files.readable(path), { warn, mayReadNeighbours: !files.isScratch(path) })),
    // What cannot be read is left to the capture reader, which says why.
    isKeyFile: (path) => looksLikeKeyFile(files.readable(path)).catch(() => false),
    setRemembered(id, isRemembered) {
      const row = listKeys(workspace.capture, true).find((each) => each.id === id);
      if (!row?.key) return;
      if (isRemembered) remembered.remember({ key: row.key, kind: row.kind, pan: row.pan });
      else remembered.forget(row.key);
      workspace.tellNow();
    },
    forgetAll() {
      for (const { key } of remembered.list()) remembered.forget(key);
      workspace.tellNow();
    },
  };
}
