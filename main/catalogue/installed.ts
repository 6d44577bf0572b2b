import type { ClusterDefinition } from "../../dissectors/define.ts";
import { Catalogue } from "../../dissectors/zcl/catalogue.ts";
import { Definitions } from "../../dissectors/zcl/definitions.ts";
import { projectFile } from "../project-files.ts";
import { recordsIn } from "./record-file.ts";

/** What the build derived into dist/. */
export const INSTALLED_RECORDS = recordsIn(() => projectFile("dist", "catalogue", "records.txt"));
const CATALOGUE = new Catalogue(INSTALLED_RECORDS);

/** The user's definitions, then the built-in ones, then the catalogue. */
export const definitionsWith = (users: readonly ClusterDefinition[] = []): Definitions =>
  new Definitions(users, CATALOGUE);
