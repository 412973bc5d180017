import type { EffectName, PostEffectName } from "../effects/registry.js";
import type { Effort } from "../encode/format.js";
import type { FormatName } from "../encode/formats.js";
import type { Palette, Rgb } from "../raster/colour.js";
import type { Dither } from "../raster/dither.js";
import type { Position } from "../schema/fields.js";
import type { VideoInfo } from "../video/info.js";
import type { Timing } from "../video/timing.js";
import type { PictureMemo } from "../water/mask/memo.js";

export type Settings = Readonly<Record<string, unknown>>;

/** See settings.ts. */
export interface Written {
  /** Paths in them are absolute. */
  readonly settings: Settings;
  /** Where each key is written. */
  readonly places: Readonly<Record<string, { readonly file: string; readonly line?: number }>>;
}

/** As a `palette`, it means that of the effect's picture. */
export const OWN_PALETTE = "picture";

export const EASES = ["linear", "step", "in", "out", "in-out"] as const;

export interface Keyframe {
  readonly frame: number;
  readonly value: number;
  readonly ease: (typeof EASES)[number];
}

/** The keyframes of one parameter, in order of frame. */
export interface Track {
  /** The keys that lead to it from `params`. */
  readonly path: readonly string[];
  /** Whether values between keyframes are rounded. */
  readonly whole: boolean;
  readonly keyframes: readonly Keyframe[];
  /** Set where the values are normalised coordinates of the picture. */
  readonly onPicture?: Position;
}

/** A number in `params` that is a normalised coordinate of the picture. */
export interface NormalisedCoordinate extends Position {
  readonly path: readonly string[];
}

/** An effect or a post pass with its checked parameters. */
export interface Layer<Name extends string> {
  readonly effect: Name;
  readonly params: Readonly<Record<string, unknown>>;
  readonly tracks: readonly Track[];
  readonly shares?: readonly NormalisedCoordinate[];
}

/** The units that a preset's numbers are written in, where they are not the framebuffer's own. */
export interface Design {
  readonly width?: number;
  readonly height?: number;
  readonly fps?: number;
  /** The length at that rate. Set along with `fps`. */
  readonly frames?: number;
}

export interface Panel extends Preset {
  readonly label?: string;
}

/** The keys of a figure. Its effect, its size and the other keys of one animation are those of its first panel. */
export interface Figure {
  readonly panels?: readonly Panel[];
  readonly columns?: number;
  readonly gap?: number;
  readonly background?: Rgb;
  readonly labels?: { readonly colour?: Rgb; readonly size?: number; readonly font?: string; readonly weight?: number };
}

/** The key of a preset's memo. A copy of the preset keeps it, while JSON and messages to other threads leave it out. */
export const MEMO = Symbol("memo");

/** A checked preset: plain data, with defaults filled in and paths made absolute. */
export interface Preset extends Layer<EffectName>, Figure {
  /** The file's name without its extension, or else the effect's. */
  readonly name: string;
  readonly description: string | undefined;
  /** The frames shown, at `fps`. */
  readonly frames: number;
  readonly fps: number;
  readonly width: number | "auto";
  readonly height: number | "auto";
  readonly scale: readonly [across: number, down: number];
  readonly design?: Design;
  readonly coordinates?: "design" | "picture";
  readonly smooth?: boolean;
  /** A built-in name, `OWN_PALETTE`, an absolute path, or the colours. */
  readonly palette: string | Palette | undefined;
  readonly dither: Dither;
  readonly match?: "nearest" | "brightness";
  readonly seed: number;
  readonly warmup: number;
  readonly seamless: boolean;
  readonly plays: number;
  readonly post: readonly Layer<PostEffectName>[];
  readonly output: readonly string[];
  readonly lossy: number;
  /** In bytes. */
  readonly maxSize: number | undefined;
  /** Set where `maxSize` names formats. The one above is then the GIF's. */
  readonly maxSizes?: Readonly<Partial<Record<FormatName, number>>>;
  readonly crf: number;
  readonly quality?: number;
  readonly effort?: Effort;
  readonly matte?: Rgb;
  readonly audio?: boolean;
  /** What was learnt of `params.video`, and the part of it that is played. */
  readonly video?: VideoInfo & { readonly timing: Timing };
  /** The photo that it stands for, if it was chosen for one or is one's sidecar. */
  readonly photo?: string;
  /** The preset's own file, and those that it extends. */
  readonly sources: readonly string[];
  /** Every other file that it reads. */
  readonly inputs: readonly string[];
  /** The keys that the user stated, such as `params.splashes[0].x`. Defaults and built-in presets do not count. */
  readonly stated?: readonly string[];
  /** What the user wrote, for snapshots and manifests to record. */
  readonly written?: Written;
  /** Remarks from reading it. */
  readonly warnings: readonly string[];
  readonly [MEMO]?: PictureMemo;
}

/** The same preset, which keeps in `memo` what is worked out from its picture. Presets over one picture can share one. */
export function withMemo<P extends Preset>(preset: P, memo: PictureMemo): P {
  return { ...preset, [MEMO]: memo };
}

/** In a preset that a program has put together, every key counts as stated. */
export function isExplicit({ stated }: Preset, isWanted: (key: string) => boolean): boolean {
  return stated?.some(isWanted) ?? true;
}
