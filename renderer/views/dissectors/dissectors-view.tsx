import type { ReactNode } from "react";
import { engine } from "../../engine/engine.ts";
import { useQuery } from "../../engine/use-query.ts";
import { DissectorOverview } from "./dissector-overview.tsx";
import { DissectorWorkbench } from "./dissector-workbench.tsx";
import { useOpenDissector } from "./open-dissector.ts";
import "./dissectors.css";

export function DissectorsView(): ReactNode {
  const { name } = useOpenDissector();
  const dissectors = useQuery(engine.dissectors.list).data;
  if (dissectors === undefined) return null;
  const open = dissectors.find((dissector) => dissector.name === name);
  return open ? <DissectorWorkbench key={open.name} dissector={open} /> : <DissectorOverview dissectors={dissectors} />;
}
