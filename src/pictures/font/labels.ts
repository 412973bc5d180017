// Sets the labels of a figure. Lines are wrapped to the width of a panel, and centred.

import type { Warn } from "../../errors.js";
import { blit, enlarge, type Plane } from "../../raster/bitmap.js";
import { type Lettering, openLettering, type Text } from "./lettering.js";
import { LINE_HEIGHT } from "./typeset.js";

export type LabelFont = Omit<Text, "text">;

/** A line breaks after a space or a path's separator. Failing that it breaks within a word, before any letter. */
const WORDS = /[^ /_-]*[/_-]+ *|[^ /_-]+ *| +/g;
const LETTERS = /\P{M}\p{M}*|\p{M}+/gu;

async function wrapped(line: string, fits: (text: string) => Promise<boolean>): Promise<string[]> {
  const lines = [""];
  for (const word of line.match(WORDS) ?? [])
    for (const piece of (await fits(word.trim())) ? [word] : (word.match(LETTERS) ?? [])) {
      const last = lines[lines.length - 1];
      if (last === "" || (await fits((last + piece).trim()))) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
  return lines.map((text) => text.trim());
}

/** The width of the widest word in any label, in dots of the font. */
export async function widestWord(labels: readonly string[], font: LabelFont, warn: Warn): Promise<number> {
  const words = labels.flatMap((label) => label.replaceAll("\n", " ").match(WORDS) ?? []);
  let widest = 1;
  for (const word of new Set(words))
    widest = Math.max(widest, (await openLettering({ ...font, text: word.trim() }, warn)).width);
  return widest;
}

function coverageOf({ dots, draw }: Lettering, size: number): Plane {
  if (!dots) return draw(size, size, 0);
  return { width: dots.width * size, height: dots.height * size, bytes: enlarge(dots.bytes, dots.width, size, size) };
}

/**
 * Each label's coverage, from 0 to 255, with `size` pixels to a dot. All have one size, which is `width` across unless a
 * single letter is wider. They are drawn on request, so that this size can be checked first.
 */
export async function setLabels(labels: readonly string[], font: LabelFont, size: number, width: number, warn: Warn) {
  const open = (text: string) => openLettering({ ...font, text }, warn);
  // A font file's glyphs are drawn with a pixel to spare on each side.
  const pixelsIn = (dots: number) => Math.ceil(dots * size) + (font.font === undefined ? 0 : 2);
  const fits = async (text: string) => pixelsIn((await open(text)).width) <= width;
  const set: Lettering[][] = [];
  for (const label of labels) {
    const lines = await Promise.all((label ? label.split(/\r?\n/) : []).map((line) => wrapped(line, fits)));
    set.push(await Promise.all(lines.flat().map(open)));
  }
  const largest = (side: "width" | "height") => Math.max(...set.flat().map((line) => pixelsIn(line[side])));
  const pitch = Math.max(LINE_HEIGHT * size, largest("height"));
  const box = {
    width: Math.max(width, largest("width")),
    height: pitch * Math.max(...set.map(({ length }) => length)),
  };
  const draw = (index: number): Uint8Array => {
    const bytes = new Uint8Array(box.width * box.height);
    for (const [row, line] of set[index].map((one) => coverageOf(one, size)).entries())
      blit(
        bytes,
        box.width,
        line.bytes,
        line.width,
        (box.width - line.width) >> 1,
        row * pitch + ((pitch - line.height) >> 1),
      );
    return bytes;
  };
  return { ...box, draw };
}
