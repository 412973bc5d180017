// Takes a picture from the page. The page gives only a name, of which nothing but letters, their marks and digits is trusted.

import { constants, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { isGameArt, mediaKindOf } from "../files/media-kind.js";
import { writing } from "../files/output/destination.js";
import { stageIn } from "../files/output/staging.js";
import { namesIn, showAs, statOf, stemOf } from "../files/paths.js";
import { sniffFormat } from "../pictures/formats.js";
import { pictureLoader } from "../pictures/load.js";
import { freePath } from "./changes.js";

const LONGEST_NAME = 60;
const WINDOWS_DEVICES = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name with no folder, no leading dot or dash and nothing that a shell or Windows would mind, and a picture's extension. */
export function safeName(given: string, format = ""): [name: string, extension: string] {
  const last = given.normalize("NFC").split(/[\\/]/).at(-1) ?? "";
  const typedExtension = mediaKindOf(last) === "image" || isGameArt(last) ? last.slice(last.lastIndexOf(".")) : "";
  const words = last
    .slice(0, last.length - typedExtension.length)
    .match(/[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_]|\u200c|\u200d)*/gu) ?? ["picture"];
  const name = [...words.join("-")].slice(0, LONGEST_NAME).join("");
  return [WINDOWS_DEVICES.test(name) ? `${name}-picture` : name, typedExtension || `.${format.toLowerCase()}`];
}

/** A browser gives no path, so a picture that is already in the folder is known by its name and its bytes. */
function findCopy(bytes: Buffer, given: string, safe: string, folder: string): string | undefined {
  return namesIn(folder)
    .filter(
      (name) =>
        name.normalize("NFC") === given.normalize("NFC") ||
        name.replace(/(-\d+)?\.\w+$/, "") === safe ||
        stemOf(name) === safe,
    )
    .map((name) => join(folder, name))
    .sort((a, b) => Number(basename(b) === given) - Number(basename(a) === given))
    .find((path) => statOf(path)?.size === bytes.length && readFileSync(path).equals(bytes));
}

/** Writes a picture into `folder` unless it is there, never over another file, and returns its path. It must decode first. */
export async function storePicture(bytes: Buffer, given: string, folder: string): Promise<string> {
  const [name, extension] = safeName(given, sniffFormat(bytes, given));
  const copy = findCopy(bytes, given, name, folder);
  if (copy) return copy;
  const staging = writing(folder, () => stageIn(folder));
  try {
    writing(folder, () => writeFileSync(staging.path, bytes, { flag: "wx" }));
    showAs(staging.path, given);
    await pictureLoader(() => {}).measure(staging.path);
    const path = freePath(folder, name, extension);
    writing(path, () => copyFileSync(staging.path, path, constants.COPYFILE_EXCL));
    return path;
  } finally {
    staging.remove();
  }
}
