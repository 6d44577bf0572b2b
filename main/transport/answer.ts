import type { Api } from "../api/api.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Channel, decodeMessage, encodeMessage, type Request } from "./messages.ts";

/** Answers one window's requests, and tells it of every change, until the channel closes. */
export function answerWindow(channel: Channel, api: Api, workspace: Workspace): void {
  const sendState = (): void => channel.send(encodeMessage({ state: workspace.state() }));
  channel.onClose(workspace.onChange(sendState));
  channel.onMessage(async (text) => {
    let id = 0;
    try {
      const request = decodeMessage<Request>(text);
      id = request.id;
      const result = await methodOf(api, request)(...request.args);
      channel.send(encodeMessage({ id, result }));
    } catch (error) {
      channel.send(encodeMessage({ id, error: error instanceof Error ? error.message : String(error) }));
    }
  });
  sendState();
}

function methodOf(api: Api, { part, method }: Request): (...args: unknown[]) => unknown {
  const methods: object = Object.hasOwn(api, part) ? api[part as keyof Api] : {};
  if (!Object.hasOwn(methods, method)) throw new Error(`The engine has no method ${part}.${method}.`);
  return Reflect.get(methods, method).bind(methods);
}
