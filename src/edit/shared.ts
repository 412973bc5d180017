import type { PictureMemo } from "../water/mask/memo.js";

/** What every document of one editor shares. */
export interface EditorTools {
  readonly ffmpeg?: string;
  readonly signal: AbortSignal;
  readonly memo: PictureMemo;
}
