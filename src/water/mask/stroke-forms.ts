// How strokes are written, and the method that they imply. The editor's page uses this too, so it imports nothing.

type Points = readonly (readonly [x: number, y: number])[];

export type Stroke =
  Points | { readonly points: Points; readonly width?: number; readonly exact?: boolean; readonly order?: number };

/** A stroke or an arrow as an object, whether it was written as one or as a bare list of points. */
export function longForm<Written extends object>(stroke: Written) {
  return (Array.isArray(stroke) ? { points: stroke } : stroke) as Partial<Exclude<Written, Points>> & {
    points: Points;
  };
}

export function isExact(stroke: Stroke): boolean {
  return longForm(stroke).exact === true;
}

/** The method of a mask, whether or not it states one. An arrow counts as a water stroke. */
export function methodOf<Name extends string>(
  mask: { readonly method?: Name; readonly water?: readonly Stroke[]; readonly land?: readonly Stroke[] },
  arrows: readonly Stroke[] = [],
): Name | "strokes" | "auto" {
  const hasAny = (strokes: readonly Stroke[] = []) => !strokes.every(isExact);
  return mask.method ?? (hasAny(mask.land) && (hasAny(mask.water) || hasAny(arrows)) ? "strokes" : "auto");
}
