// Pastes captions, date stamps and logos on a photo. The probe for lettering is fitted to such copies, because the photos
// themselves have hardly any.

import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import sharp from "sharp";
import { random } from "../../src/maths/noise.ts";

const FOLDER = resolve("node_modules/dejavu-fonts-ttf/ttf");
const FAMILIES = ["DejaVu Sans", "DejaVu Serif", "DejaVu Sans Mono", "DejaVu Sans Condensed", "DejaVu Serif Condensed"];
const STYLES = ["", "Bold", "Oblique", "Bold Italic", "Light"];
const COLOURS = ["#fff", "#fff", "#fff", "#eee", "#000", "#123", "#ff8c1a", "#ffd21a", "#e33", "#9df"];
const WORDS =
  "summer Harbour LAKE visit Photo by the coast 2019 Holiday sale Привет of Welcome RIVER north Studio Greetings from © day".split(
    " ",
  );
const ITEMS = 7;

function wordsFrom(next) {
  const [pick, digits] = [() => WORDS[Math.floor(next() * WORDS.length)], () => String(10 + Math.floor(next() * 89))];
  const kind = next();
  if (kind < 0.2)
    return next() < 0.5
      ? `'${digits()} ${digits()} ${digits()}`
      : `20${digits()}/${digits()}/${digits()} ${digits()}:${digits()}`;
  if (kind < 0.3) return `www.${pick().toLowerCase()}${pick().toLowerCase()}.example`;
  return Array.from({ length: 1 + Math.floor(3 * next()) }, pick).join(" ");
}

function caption(next, side, colour) {
  const pick = (items) => items[Math.floor(next() * items.length)];
  const size = Math.round(side * 0.018 * 6 ** (next() * next()));
  const font = `${pick(FAMILIES)} ${pick(STYLES)} ${size}`;
  return sharp({ text: { text: `<span foreground="${colour}">${wordsFrom(next)}</span>`, font, rgba: true, dpi: 72 } });
}

function logo(next, side, colour) {
  const size = Math.round(side * (0.04 + 0.1 * next()));
  const corners = 3 + Math.floor(8 * next());
  const inner = next() < 0.5 ? 16 : 34;
  const points = Array.from({ length: 2 * corners }, (_, at) =>
    [Math.sin, Math.cos].map((wave) => 50 + (at % 2 ? inner : 34) * wave((at * Math.PI) / corners)),
  );
  const frame = [
    '<circle cx="50" cy="50" r="45"/>',
    '<rect x="5" y="5" width="90" height="90" rx="14"/>',
    '<path d="M5 90Q30 70 50 90T95 90"/>',
  ][Math.floor(3 * next())];
  const shapes = `<g fill="none" stroke="${colour}" stroke-width="${3 + 7 * next()}">${frame}</g><polygon points="${points.join(" ")}" fill="${colour}"/>`;
  return sharp(
    Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="0 0 100 100">${shapes}</svg>`,
    ),
  );
}

let fontsLoaded;

/** The copy, and for each of its pixels how much the pasted ink has changed it. Most items lie on the `water`, a list of pixels. */
export async function withLettering(picture, water, seed) {
  fontsLoaded ??= Promise.all(
    readdirSync(FOLDER).map((file) =>
      sharp({ text: { text: "a", fontfile: resolve(FOLDER, file) } })
        .raw()
        .toBuffer(),
    ),
  );
  await fontsLoaded;
  const { width, height } = picture;
  const [data, ink] = [picture.data.slice(), new Uint8Array(width * height)];
  let count = 0;
  const next = () => random(seed, count++);
  for (let item = 0; item < ITEMS; item++) {
    const colour = COLOURS[Math.floor(next() * COLOURS.length)];
    const drawn = await (next() < 0.22 ? logo : caption)(next, Math.max(width, height), colour).png().toBuffer();
    const turned = sharp(drawn).rotate(next() < 0.15 ? 120 * next() - 90 : 0, { background: "#0000" });
    const { data: stamp, info } = await turned.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
    const centre = next() < 0.85 ? water[Math.floor(next() * water.length)] : Math.floor(next() * ink.length);
    const [left, top] = [(centre % width) - (info.width >> 1), Math.floor(centre / width) - (info.height >> 1)];
    const opacity = Math.min(1, 0.4 + 1.2 * next());
    for (let at = 0; at < info.width * info.height; at++) {
      const [x, y] = [left + (at % info.width), top + Math.floor(at / info.width)];
      if (x < 0 || y < 0 || x >= width || y >= height) continue;
      for (let channel = 0, pixel = y * width + x; channel < 3; channel++) {
        const change = Math.round(
          ((opacity * stamp[4 * at + 3]) / 255) * (stamp[4 * at + channel] - data[4 * pixel + channel]),
        );
        data[4 * pixel + channel] += change;
        ink[pixel] = Math.max(ink[pixel], Math.abs(change));
      }
    }
  }
  return { picture: { width, height, data }, ink };
}
