import { create } from "zustand";
import { connectClient, type RemoteApi } from "../../main/transport/client.ts";
import type { Channel } from "../../main/transport/messages.ts";
import type { WorkspaceState } from "../../main/workspace/state.ts";
import { desktop, engineUrl } from "./host.ts";

/** The engine's last word on the workspace. Select what you need: `useWorkspace((state) => state.span)`. */
export const useWorkspace = create<WorkspaceState & { engineStopped: boolean }>(() => ({
  version: -1,
  source: undefined,
  progress: undefined,
  frames: 0,
  shown: 0,
  startTime: 0,
  extent: undefined,
  filter: "",
  span: undefined,
  notices: [],
  engineStopped: false,
}));

function socketChannel(): Channel {
  const socket = new WebSocket(engineUrl());
  const opened = new Promise((resolve) => socket.addEventListener("open", resolve));
  return {
    send: (text) => void opened.then(() => socket.send(text)),
    onMessage: (listener) => socket.addEventListener("message", (event) => listener(event.data)),
    onClose: (listener) => socket.addEventListener("close", listener),
  };
}

/** Members that did not change keep their identity, so that their readers do not render again. */
function takeState(state: WorkspaceState): void {
  const changed = Object.entries(useWorkspace.getState())
    .filter(([key]) => key !== "engineStopped")
    .map(([key, before]) => [key, state[key as keyof WorkspaceState], before])
    .filter(([, now, before]) => JSON.stringify(now) !== JSON.stringify(before));
  useWorkspace.setState(Object.fromEntries(changed));
}

/** `await engine.packets.detail(7)`. A rejection that nobody catches is shown to the user. */
export const engine: RemoteApi = connectClient(desktop?.engine ?? socketChannel(), {
  state: takeState,
  closed: () => useWorkspace.setState({ engineStopped: true }),
});
