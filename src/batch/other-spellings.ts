// Finds the files that a glob such as `*.jpg` misses only by the spelling of their extension, such as `.JPG` or `.jpeg`.

import { dirname, extname } from "node:path";
import { displayPath } from "../files/paths.js";
import { withSlashes } from "../preset/paths.js";
import { IGNORED } from "../tasks/discover.js";
import { expandGlob } from "../tasks/glob.js";
import { without } from "./sift.js";

const SYNONYMS: Readonly<Record<string, string>> = {
  jpeg: "jpg",
  jfif: "jpg",
  tiff: "tif",
  heif: "heic",
  mpeg: "mpg",
  m4v: "mp4",
};

function formatOf(path: string): string {
  const extension = extname(path).slice(1).toLowerCase();
  return SYNONYMS[extension] ?? extension;
}

/** The glob that a shell will have expanded to these files, if they are all that one folder has of one extension. */
export async function globBehind(files: readonly string[]): Promise<string | undefined> {
  if (files.length < 2) return undefined;
  const glob = withSlashes(displayPath(`${dirname(files[0])}/*${extname(files[0])}`));
  const matches = (await expandGlob(glob, IGNORED)) ?? [];
  return matches.length === files.length && without(matches, files).length === 0 ? glob : undefined;
}

/** The files of the glob's format under any spelling, and a glob that takes them all. */
export async function inAnySpelling(glob: string): Promise<{ files: string[]; glob: string }> {
  const [, stem, listed] = /^(.*\.)(\w+|\{[\w,]+\})$/s.exec(withSlashes(glob)) ?? [];
  const formats = listed?.match(/\w+/g)?.map((extension) => formatOf(`a.${extension}`)) ?? [];
  const matches = (stem && (await expandGlob(`${stem}*`, IGNORED))) || [];
  const files = matches.filter((path) => formats.includes(formatOf(path)));
  const extensions = [...new Set(files.map((path) => extname(path).slice(1)))].sort();
  return { files, glob: stem + (extensions.length > 1 ? `{${extensions}}` : extensions[0]) };
}
