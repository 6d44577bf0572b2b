import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { grouped } from "../../../dissectors/notation.ts";
import { EmptyState } from "../../components/empty-state.tsx";
import { engine, useWorkspace } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { runCommand } from "../../state/commands.ts";

/** For a capture that has none of a view's messages: it lacks either a key or the traffic. */
export function NothingReadable(props: { icon: LucideIcon; title: string; children: string }): ReactNode {
  const { icon, title, children } = props;
  const live = useWorkspace((state) => state.source?.live);
  const facts = useQuery(engine.traffic.facts).data;
  if (!facts) return null;
  if (facts.undecrypted > 0)
    return (
      <EmptyState icon={icon} title={title} action={{ label: "Add a key", run: () => runCommand("keys") }}>
        No key opens {grouped(facts.undecrypted)} of the frames. Add the network's key to read them.
      </EmptyState>
    );
  return (
    <EmptyState icon={icon} title={title}>
      {children} {live ? "Work a switch or a lamp, and they appear here." : "Sniff while you work a switch or a lamp."}
    </EmptyState>
  );
}
