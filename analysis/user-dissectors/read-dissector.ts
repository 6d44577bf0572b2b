import type { ClusterDefinition } from "../../dissectors/define.ts";
import { Fault } from "./checks.ts";
import { DefinitionError, type Place } from "./definition-error.ts";
import { checkedClusters } from "./form.ts";
import { readLiterals } from "./literals.ts";

/** A user's definition, and where it was written. */
export interface UserCluster {
  definition: ClusterDefinition;
  file: string;
  /** Of its id. */
  place: Place;
}

/** Reads the text of a `.ts` file of definitions without running it. Throws a `DefinitionError`. */
export function readDissector(source: string, file: string): UserCluster[] {
  try {
    return checkedClusters(readLiterals(source.replace(/^\ufeff/, ""), file)).map(({ value, members, place }) => ({
      definition: value as ClusterDefinition,
      file,
      place: members?.get("id")?.place ?? place,
    }));
  } catch (error) {
    throw error instanceof Fault ? new DefinitionError(file, error.place, error.message) : error;
  }
}
