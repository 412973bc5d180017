import cssColours from "color-name";
import { clamp, mod } from "../maths/scalar.js";
import { type Rgb, unpack, whole } from "../raster/colour.js";
import { parseDecimal } from "./numbers.js";

export const COLOUR_FORMS = '"#ff6e00", "#f60", "rgb(255, 110, 0)", "hsl(26, 100%, 50%)", "orange" or [255, 110, 0]';

export function colourNames(): string[] {
  return Object.keys(cssColours);
}

function channels(parts: readonly unknown[]): Rgb | undefined {
  const values = parts.map((part) => (typeof part === "string" ? parseDecimal(part) : part));
  const valid = (value: unknown): value is number => Number.isInteger(value) && clamp(Number(value), 0, 255) === value;
  return values.length === 3 && values.every(valid) ? [values[0], values[1], values[2]] : undefined;
}

function fromHsl(parts: readonly string[]): Rgb | undefined {
  const [hue, saturation, lightness] = parts.map((part) => parseDecimal(part.replace(/%$|deg$/, "")) ?? Number.NaN);
  if (!(Number.isFinite(hue) && saturation >= 0 && saturation <= 100 && lightness >= 0 && lightness <= 100)) return;
  const reach = (saturation / 100) * Math.min(lightness, 100 - lightness);
  const channel = (offset: number) => {
    const sector = mod(offset + hue / 30, 12);
    return ((lightness - reach * clamp(Math.min(sector - 3, 9 - sector), -1, 1)) * 255) / 100;
  };
  return whole([channel(0), channel(8), channel(4)]);
}

function fromFunction(name: string, list: string): Rgb | undefined {
  const parts = list.trim().split(/[\s,;/]+/);
  if (parts.length === 4 && name !== "" && /^(1(\.0*)?|100%)$/.test(parts[3])) parts.pop();
  if (parts.length !== 3) return undefined;
  if (name.startsWith("hsl")) return fromHsl(parts);
  return channels(
    parts.map((part) => (part.endsWith("%") ? Math.round((Number(part.slice(0, -1)) * 255) / 100) : part)),
  );
}

function fromText(given: string): Rgb | undefined {
  const text = given.trim().toLowerCase();
  if (text.length > 64) return undefined;
  const name = text.replace(/[ _-]/g, "");
  if (Object.hasOwn(cssColours, name)) return channels(cssColours[name as keyof typeof cssColours]);
  // An alpha is accepted only where it is opaque: the framebuffer has none.
  const long = /^(?:#([\da-f]{6})ff|(?:#|0x)?([\da-f]{6}))$/.exec(text);
  if (long) return unpack(Number.parseInt(long[1] ?? long[2], 16));
  const short = /^(?:#([\da-f]{3})f?|(?!\d{3})([\da-f]{3}))$/.exec(text);
  if (short) return unpack(Number.parseInt((short[1] ?? short[2]).replace(/./g, "$&$&"), 16));
  const call = /^(rgba?|hsla?) ?\((.*)\)$/.exec(text);
  return call ? fromFunction(call[1], call[2]) : fromFunction("", text);
}

/** A colour in any of its ordinary spellings, or undefined. */
export function parseColour(value: unknown): Rgb | undefined {
  if (typeof value === "string") return fromText(value);
  if (Array.isArray(value)) return channels(value);
  if (typeof value !== "object" || value === null || Object.keys(value).length !== 3) return undefined;
  const entries = Object.entries(value);
  const channel = (name: string) => entries.find(([key]) => [name, name[0]].includes(key.toLowerCase()))?.[1];
  return channels(["red", "green", "blue"].map(channel));
}
