import { openFitted, type Placement, TRANSPARENT } from "../../pictures/fit.js";
import type { Picture, Size } from "../../raster/bitmap.js";
import type { RenderContext } from "../context.js";

/** What lies under the water: a picture, or the frame of a video that was last loaded. */
export interface Backdrop {
  readonly transparent: boolean;
  /** Fetches the frame of a video that lies under the frame shown with this number. */
  load?(frame: number): Promise<void>;
  /** The same object for as long as its pixels are the same. */
  picture(): Picture;
}

/** Whether a backdrop can be kept as palette indices. If not, it goes through the sampler. */
export function isIndexable({ background }: Placement, { smooth, video }: RenderContext): boolean {
  return !smooth && !video && background !== TRANSPARENT;
}

/** The render context's video if it has one, and otherwise `image`, fitted to `size`. */
export async function openBackdrop(
  image: string,
  placement: Placement,
  context: RenderContext,
  size: Size = context,
): Promise<Backdrop> {
  const transparent = placement.background === TRANSPARENT;
  if (!context.video) {
    const still = await openFitted(context, image, size, placement);
    return { transparent, picture: () => still };
  }
  const frameAt = context.video.open(size, placement, context);
  let current: Picture;
  return {
    transparent,
    async load(frame) {
      current = await frameAt(frame);
    },
    picture: () => current,
  };
}
