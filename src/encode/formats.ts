import type { Format } from "./format.js";

/** By file extension. Each loads on demand. */
const FORMATS = {
  gif: async () => (await import("./gif/index.js")).gif,
  png: async () => (await import("./png/sequence.js")).png,
  mp4: async () => (await import("./ffmpeg/video.js")).mp4,
  apng: async () => (await import("./png/apng.js")).apng,
  webp: async () => (await import("./ffmpeg/webp.js")).webp,
  webm: async () => (await import("./ffmpeg/video.js")).webm,
  mov: async () => (await import("./ffmpeg/prores.js")).mov,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function loadFormat(name: FormatName): Promise<Format> {
  return FORMATS[name]();
}
