import type { Api } from "../api/api.ts";
import type { WorkspaceState } from "../workspace/state.ts";
import { type Channel, decodeMessage, type EngineMessage, encodeMessage } from "./messages.ts";

type Remote<Part> = {
  [Method in keyof Part]: Part[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** The API as the window sees it: every method returns a promise. */
export type RemoteApi = { [Part in keyof Api]: Remote<Api[Part]> };

export interface ClientListener {
  state(state: WorkspaceState): void;
  closed(): void;
}

const ENGINE_GONE = "The engine has stopped.";

export function connectClient(channel: Channel, listener: ClientListener): RemoteApi {
  const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  let lastId = 0;
  let closed = false;

  channel.onMessage((text) => {
    const message = decodeMessage<EngineMessage>(text);
    if ("state" in message) return listener.state(message.state);
    const caller = waiting.get(message.id);
    waiting.delete(message.id);
    if ("error" in message) caller?.reject(new Error(message.error));
    else caller?.resolve(message.result);
  });
  channel.onClose(() => {
    closed = true;
    listener.closed();
    for (const caller of waiting.values()) caller.reject(new Error(ENGINE_GONE));
    waiting.clear();
  });

  const call = (part: string, method: string, args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (closed) return reject(new Error(ENGINE_GONE));
      waiting.set(++lastId, { resolve, reject });
      channel.send(encodeMessage({ id: lastId, part, method, args }));
    });

  return membersOnDemand((part) =>
    membersOnDemand(
      (method) =>
        (...args: unknown[]) =>
          call(part, method, args),
    ),
  ) as RemoteApi;
}

/** Each member is made once, so that React can compare them. */
function membersOnDemand(make: (name: string) => unknown): object {
  return new Proxy(Object.create(null), {
    get(members: Record<string, unknown>, name: string): unknown {
      members[name] ??= make(name);
      return members[name];
    },
  });
}
