import { useEffect, useRef, useState } from "react";
import type { MapDevice } from "../../../main/api/devices/device-map.ts";
import type { Branch, Layout } from "./map-layout.ts";
import LayoutWorker from "./map-layout-worker.ts?worker";

/**
 * Lays the devices out on another thread, and again only when who talks through whom has changed. One layout is made at
 * a time, so a growing network cannot starve it. Devices that are new may lack a place for a moment.
 */
export function useMapLayout(devices: MapDevice[]): Layout {
  const branches = devices.map(({ id, uplink }): Branch => [id, uplink]);
  const shape = branches.join(" ");
  const [done, setDone] = useState({ shape: "", layout: new Map() as Layout });
  const thread = useRef<{ worker: Worker; isBusy: boolean }>(undefined);

  useEffect(() => {
    const worker = new LayoutWorker();
    thread.current = { worker, isBusy: false };
    return () => worker.terminate();
  }, []);

  // biome-ignore lint/correctness/useExhaustiveDependencies: `shape` stands for `branches`
  useEffect(() => {
    const { current } = thread;
    if (!current || current.isBusy || shape === done.shape) return;
    current.isBusy = true;
    current.worker.onmessage = ({ data: layout }: MessageEvent<Layout>) => {
      current.isBusy = false;
      setDone({ shape, layout });
    };
    current.worker.postMessage([branches, done.layout]);
  }, [shape, done]);

  return done.layout;
}
