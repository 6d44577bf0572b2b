// Writes the sample capture again, after a change to its scenario: npx tsx scripts/write-sample.ts
import { writeFileSync } from "node:fs";
import { syntheticHomePcapng } from "../captures/samples/home.ts";

writeFileSync(new URL("../captures/samples/synthetic-home.pcapng", import.meta.url), syntheticHomePcapng());
