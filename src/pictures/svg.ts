// Draws an SVG at the size that is needed, whatever its own size and units, and says what had to be left out.

import { gunzipSync } from "node:zlib";
import { LIMITS } from "../limits.js";
import type { Picture, Size } from "../raster/bitmap.js";
import { largestWithin } from "../raster/bitmap.js";
import { decodeText } from "../text/decode.js";
import type { Area, DecodeOptions } from "./request.js";
import { readPixels, type Sharp, withSharp } from "./sharp.js";

const DPI = 72;
/** The renderer draws nothing wider or taller. */
const LARGEST_SIDE = 32_767;
/** A whole canvas is drawn up to this size. Beyond it, only what will be shown is. */
const LARGEST_CANVAS = 32_000_000;
/** The longer side of a drawing that is smaller than a pixel. */
const TINY_SIDE = 320;

const ROOT_TAG = /<(?:\w+:)?svg(?=[\s>/])(?:"[^"]*"|'[^']*'|[^"'>])*>/;
const LINKS = [
  /<(?:\w+:)?(?:image|feImage|use|include)\s(?:[^>]*?[\s:])?href\s*=\s*["']\s*(?!data:|#)([^"'\s][^"']*)/g,
  /<\?xml-stylesheet[^>]*?href\s*=\s*["']([^"']+)/g,
  /@import\s+["'](?!data:)([^"']+)/g,
  /url\(\s*(?:["']|&quot;)?(?!data:|[#&])([^"'\s)][^"')]*)/g,
];
const NOT_DRAWN: readonly (readonly [RegExp, string])[] = [
  [/<foreignObject[\s>]/, "has HTML in a foreignObject, which is left out; export its text as outlines"],
  [
    /<(\w+:)?text[\s>]/,
    "has text, which is drawn in this machine's fonts and so may differ on another; export its text as outlines",
  ],
  [/@font-face/, "has a font of its own, which is not used; export its text as outlines"],
  [/<(animate\w*|set)\s|@keyframes/, "is animated, and is drawn without its animation"],
];

function withSize(rootTag: string, { width, height }: Size): string {
  return rootTag
    .replace(/\s(width|height|x|y)\s*=\s*("[^"]*"|'[^']*')/g, "")
    .replace(/svg/, `svg width="${width}" height="${height}"`);
}

/** The markup, one character for each byte, without comments. A long opening comment hides the format from sharp. */
function markupOf(given: Buffer, file: string): string {
  let bytes = given[0] === 0x1f ? gunzipSync(given, { maxOutputLength: LIMITS.pictureBytes / 4 }) : given;
  if (bytes.subarray(0, 4).includes(0)) {
    bytes = Buffer.from(decodeText(bytes, file, () => {}).replace(/^<\?xml .*?\?>/s, ""));
  }
  const markup = bytes.toString("latin1").replace(/^(\xef\xbb\xbf)?\s+/, "");
  return enlargedIfTiny(markup.replace(/(<!\[CDATA\[.*?(?:\]\]>|$))|<!--.*?(?:-->|$)/gs, "$1"));
}

function omissions(markup: string): string[] {
  const links = new Set(LINKS.flatMap((pattern) => [...markup.matchAll(pattern)].map(([, link]) => link)));
  const named = [...links].slice(0, 3).map((link) => Buffer.from(link.slice(0, 80), "latin1").toString());
  return [
    ...(links.size > 0 ? [`links to ${named.join(", ")}, and linked files are never loaded; embed them in it`] : []),
    ...NOT_DRAWN.flatMap(([pattern, message]) => (pattern.test(markup) ? [message] : [])),
  ];
}

/** An embedded photo outgrows the XML parser's limits. They stay where entities refer to entities, and could swell. */
function parserOptions(markup: string) {
  return { unlimited: !/<!ENTITY[^>]*&/.test(markup), limitInputPixels: false };
}

async function sizeAt(sharp: Sharp, markup: string, density: number): Promise<Size> {
  const { width, height } = await sharp(Buffer.from(markup, "latin1"), {
    ...parserOptions(markup),
    density,
  }).metadata();
  return { width, height };
}

/** The renderer rounds a size to whole pixels, and refuses a side that comes to none. Such a drawing is given a size. */
function enlargedIfTiny(markup: string): string {
  return markup.replace(ROOT_TAG, (tag) => {
    const attribute = (name: string) => new RegExp(`\\s${name}\\s*=\\s*["']\\s*([^"']*)`).exec(tag)?.[1];
    const box = attribute("viewBox")?.split(/[\s,]+/);
    const [width, height] = ["width", "height"].map((side, axis) => {
      const stated = attribute(side)?.replace("px", "");
      return Number(stated === undefined || stated.includes("%") ? box?.[2 + axis] : stated);
    });
    if (!(width > 0 && height > 0 && Math.min(width, height) < 0.5)) return tag;
    const zoom = Math.max(TINY_SIDE / Math.max(width, height), 1 / Math.min(width, height));
    return withSize(box ? tag : tag.replace(/svg/, `svg viewBox="0 0 ${width} ${height}"`), {
      width: width * zoom,
      height: height * zoom,
    });
  });
}

/** The same drawing inside a canvas of exactly `size` pixels, which shows its middle. */
function reframed(markup: string, naturalSize: Size, size: Size, stretch: boolean): string {
  const aspect = stretch ? "none" : "xMidYMid slice";
  const canvas = `width="${size.width}" height="${size.height}" viewBox="0 0 ${naturalSize.width} ${naturalSize.height}"`;
  const opened = markup.replace(
    ROOT_TAG,
    (tag) =>
      `<svg xmlns="http://www.w3.org/2000/svg" ${canvas} preserveAspectRatio="${aspect}">${withSize(tag, naturalSize)}`,
  );
  return `${opened}</svg>`;
}

function sizeNeeded(naturalSize: Size, area: Area | undefined): Size {
  if (area?.fit === "cover" || area?.fit === "stretch") return area;
  return largestWithin(naturalSize, area ?? { width: 4096, height: 4096 });
}

export function measureSvg(bytes: Buffer, file: string): Promise<Size> {
  return withSharp("SVG", file, async (sharp) => sizeAt(sharp, markupOf(bytes, file), DPI));
}

export function drawSvg(bytes: Buffer, file: string, { warn, area }: DecodeOptions): Promise<Picture> {
  return withSharp("SVG", file, async (sharp) => {
    const markup = markupOf(bytes, file);
    for (const omission of omissions(markup)) warn(`${file} ${omission}`);
    const draw = (source: string, density: number) =>
      readPixels(sharp, Buffer.from(source, "latin1"), { ...parserOptions(markup), density });

    const naturalSize = await sizeAt(sharp, markup, DPI);
    const zoom = area ? Math.max(1, area.width / naturalSize.width, area.height / naturalSize.height) : 1;
    // sharp applies a density twice to physical units such as mm, so the canvas can come out far too large.
    const canvas = zoom > 1000 ? undefined : await sizeAt(sharp, markup, DPI * zoom).catch(() => undefined);
    if (
      canvas &&
      canvas.width * canvas.height <= LARGEST_CANVAS &&
      Math.max(canvas.width, canvas.height) <= LARGEST_SIDE
    ) {
      return draw(markup, DPI * zoom);
    }
    return draw(reframed(markup, naturalSize, sizeNeeded(naturalSize, area), area?.fit === "stretch"), DPI);
  });
}
