import { startTransition, useEffect, useRef, useState } from "react";
import { useWorkspace } from "./engine.ts";

export interface Query<Result> {
  /** The last answer, which stays while a newer one is on its way. Undefined before the first. */
  data: Result | undefined;
  error: string | undefined;
  /** True while `data` answers other arguments than the present ones. */
  stale: boolean;
}

/** While a capture loads or grows, a query rests this many times as long as it took, so that it cannot starve that. */
const REST_FACTOR = 3;

/**
 * Asks the engine, and asks again when the arguments (compared as JSON) or the workspace change. One request is in
 * flight at a time, so a fast drag costs no backlog. With no method it asks nothing.
 */
export function useQuery<Args extends unknown[], Result>(
  method: ((...args: Args) => Promise<Result>) | undefined,
  ...args: Args
): Query<Result> {
  const key = JSON.stringify(args);
  const [answer, setAnswer] = useState<{ key?: string; method?: unknown; data?: Result; error?: string }>({});
  const latest = useRef({ key, args });
  latest.current = { key, args };
  const askNow = useRef(() => {});

  useEffect(() => {
    if (!method) return;
    let mounted = true;
    let inFlight = false;
    let asked = { key: "", version: -1 };
    let restUntil = 0;
    let timer: number | undefined;

    const ask = async (): Promise<void> => {
      const { version, progress, source, engineStopped } = useWorkspace.getState();
      const { key, args } = latest.current;
      if (!mounted || inFlight || engineStopped || (asked.key === key && asked.version === version)) return;
      clearTimeout(timer);
      const started = performance.now();
      if (asked.key === key && (progress || source?.live) && started < restUntil) {
        timer = window.setTimeout(ask, restUntil - started);
        return;
      }
      const isFirst = asked.key === "";
      asked = { key, version };
      inFlight = true;
      const outcome = await method(...args).then(
        (data) => ({ data }),
        (error: Error) => ({ error: error.message }),
      );
      inFlight = false;
      restUntil = performance.now() + (performance.now() - started) * REST_FACTOR;
      if (mounted && !useWorkspace.getState().engineStopped) {
        const show = (): void => setAnswer({ key, method, ...outcome });
        // The first may bring a whole view with it, which is then drawn in slices.
        if (isFirst) startTransition(show);
        else show();
      }
      void ask();
    };

    askNow.current = ask;
    const unsubscribe = useWorkspace.subscribe(ask);
    void ask();
    return () => {
      mounted = false;
      clearTimeout(timer);
      unsubscribe();
    };
  }, [method]);

  useEffect(() => {
    if (key) askNow.current();
  }, [key]);

  if (!method || answer.method !== method) return { data: undefined, error: undefined, stale: method !== undefined };
  return { data: answer.data, error: answer.error, stale: answer.key !== key };
}
