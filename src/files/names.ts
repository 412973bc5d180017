// The folders and files that water-fx keeps in a project.

import { join } from "node:path";

export const SNAPSHOT_FOLDER = "__snapshots__";
export const SNAPSHOT_FILE = "snapshot.json";
export const MANIFEST_FOLDER = "water-fx-manifest";

/** Where the manifest of a folder of media has the record of one output. */
export function recordPath(folder: string, name: string, format: string): string {
  return join(folder, MANIFEST_FOLDER, `${name}.${format}.json`);
}
