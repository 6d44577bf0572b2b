import type { ReactNode } from "react";
import type { UserDissector } from "../../../main/workspace/user-dissectors.ts";
import { SeverityBadge } from "../../components/severity.tsx";

export function DissectorState({ dissector, edited }: { dissector: UserDissector; edited: boolean }): ReactNode {
  if (dissector.applied === undefined) return <SeverityBadge severity="note">Not applied yet</SeverityBadge>;
  if (dissector.off) return <SeverityBadge severity="note">Turned off</SeverityBadge>;
  if (edited) return <SeverityBadge severity="warning">Changed: the saved version is in force</SeverityBadge>;
  return <SeverityBadge severity="success">In force</SeverityBadge>;
}
