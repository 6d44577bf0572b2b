import { useEffect } from "react";
import { create } from "zustand";
import type { ListState } from "../../../main/api/packets/list.ts";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";

/** The engine's last word on the packet list's layout, order and selection. Empty until it has answered. */
export const useListState = create<Partial<ListState>>(() => ({}));

/** For one component that is there as long as a capture is open. */
export function useFollowListState(): void {
  const { data } = useQuery(engine.list.state);
  useEffect(() => {
    if (data && JSON.stringify(data) !== JSON.stringify(useListState.getState())) useListState.setState(data, true);
  }, [data]);
}
