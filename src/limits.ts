/** Bounds on input. They are checked before the memory or time that they guard is spent. */
export const LIMITS = {
  /** Of a preset, a palette or an INI file. */
  textBytes: 4_000_000,
  nesting: 32,
  /** Numbers, strings, lists and objects in one preset file. */
  values: 250_000,
  extendsDepth: 32,
  pictureBytes: 1_000_000_000,
  picturePixels: 128_000_000,
  fontBytes: 100_000_000,
  pipedVideoBytes: 16_000_000_000,
  videoFrames: 1_000_000,
  framebufferSide: 8192,
  scaledSide: 16_384,
  scaledPixels: 8192 * 8192,
  frames: 1_000_000,
  warmup: 100_000,
  /** Of splashes, and of any other list in a preset that has no lower bound of its own. */
  listItems: 10_000,
  postPasses: 16,
  panels: 64,
  textLength: 1000,
  jobs: 256,
} as const;
