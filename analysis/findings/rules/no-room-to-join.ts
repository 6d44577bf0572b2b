import { Scan } from "../../procedures/steering.ts";
import { faultsIn } from "../procedure-faults.ts";
import type { FindingKind } from "../rule.ts";
import { defineRule } from "../rule.ts";

const NO_ROOM: FindingKind = {
  code: "no-room-to-join",
  title: "The network is open, but no router has room",
  severity: "warning",
  cause: "The child tables of the routers in reach are full.",
  cure: "Add a router nearby, or remove devices that are gone.",
};

/** One request may be a router's, or any device's look around. */
const SEARCH_REQUESTS = 2;

export default defineRule("procedures", [NO_ROOM], (facts) =>
  faultsIn(facts, Scan, (scan) => {
    const { request, open, attempt } = scan.marks;
    const isSearching = !attempt && (request?.tries ?? 0) >= SEARCH_REQUESTS;
    if (!isSearching || !open || scan.hasRoom || scan.result().outcome !== "incomplete") return undefined;
    const evidence =
      "Every open beacon heard says that its sender has no room for an end device. The one searching may be a router, or hear others.";
    return { kind: NO_ROOM, severity: "warning", evidence };
  }),
);
