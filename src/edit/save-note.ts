// Says what a save will mean to `render` and `batch`, where that may come as a surprise.

import { basename, dirname, join } from "node:path";
import { mediaKindOf } from "../files/media-kind.js";
import { caseless, namesIn, statOf, stemOf } from "../files/paths.js";
import { peekAt } from "../preset/read.js";
import { looksLikePreset, photoOf, photoOfTree, pictureOf, sidecarOf, sidecarPathsOf } from "../preset/sidecar.js";
import type { Draft } from "./draft.js";

/** `name` is what has been typed for Save As. */
export function saveNote(draft: Draft, name: string): string | undefined {
  const path = name ? draft.pathFor(name) : draft.path;
  const tree = (name ? path !== draft.path : draft.isNew) && peekAt(draft.placedPath, draft.text);
  if (!tree || statOf(path)) return undefined;
  const file = basename(path);
  const neighbours = namesIn(draft.folder).map((one) => join(draft.folder, one));
  const photos = neighbours.filter((one) => mediaKindOf(one) === "image");
  const standsFor = photoOfTree(path, tree);
  if (standsFor) return name ? `${file} will stand for ${basename(standsFor)} in render and batch.` : undefined;

  const notes: string[] = [];
  const picture = pictureOf(tree);
  const [usual] = picture && dirname(picture) === draft.folder ? sidecarPathsOf(picture) : [];
  if (picture && usual && photoOfTree(usual, tree)) {
    const [photo, saved] = [basename(picture), sidecarOf(picture)];
    const remedy = saved
      ? `${basename(saved)} still does`
      : statOf(usual)
        ? `that needs the name ${basename(usual)}, which is taken, so rename ${photo} and open it again`
        : `that needs the name ${basename(usual)}`;
    notes.push(`${file} will not stand for ${photo} in render and batch: ${remedy}.`);
  }
  const namesake = photos.find((photo) => photo !== picture && caseless(stemOf(photo)) === caseless(stemOf(path)));
  if (namesake)
    notes.push(`${file} will take the name that a preset for ${basename(namesake)} needs, but will not stand for it.`);
  const isPlainPreset = (one: string) =>
    /^[^_].*\.jsonc?$/i.test(basename(one)) && looksLikePreset(one) && !photoOf(one);
  if (photos.length > 0 && !file.startsWith("_") && !neighbours.some(isPlainPreset))
    notes.push(
      "A batch of this folder will then stand for its presets, and not for its photos, unless the name starts with _.",
    );
  return notes.join(" ") || undefined;
}
