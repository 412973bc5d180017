/** Vertices along each side of the window. */
export const SIDE = 33;
export const CELLS = SIDE - 1;
export const VERTICES = SIDE * SIDE;
export const CENTRE = CELLS / 2;
/** World units between vertices. */
export const SPACING = 256;

/** The window's part of the map: a height byte and a tile byte for each vertex, row by row. */
export interface Patch {
  readonly heights: Uint8Array;
  readonly tiles: Uint8Array;
}

export const HEIGHT_BITS = 127;
export const TILE_BITS = 63;

/** The tiles that generated maps use. */
export const TILE = { sea: 0, sand: 1, grass: 2, rock: 3, snow: 4 } as const;

/** The vertices at a cell's corners, as offsets from its first. */
export const CORNERS = [0, 1, SIDE, SIDE + 1] as const;

/** A cell's two triangles, as offsets from its first vertex. */
export const TRIANGLES = [
  [0, 1, SIDE],
  [SIDE + 1, SIDE, 1],
] as const;

/** The first vertex of each cell. Cells go by that number. */
export const CELL_ORIGINS = Array.from({ length: CELLS * CELLS }, (_, cell) => cell + Math.floor(cell / CELLS));
