// The functions of grids.ts, four cells at a time. Sums are 32 bits wide, and narrowing them saturates.

function cellsAt(address: usize): v128 {
  return v128.load16x4_s(address);
}

function storeCells(address: usize, cells: v128): void {
  v128.store64_lane(address, i16x8.narrow_i32x4_s(cells, cells), 0);
}

/** Runs straight through the side columns, and up to three cells beyond. The caller sets the outer ring back to zero. */
export function integrate(newer: usize, older: usize, width: i32, height: i32, dampingShift: i32): void {
  const row = 2 * width;
  for (let at = row + 2; at < row * (height - 1) - 2; at += 8) {
    const cell = newer + at;
    const sides = i32x4.add(cellsAt(cell - 2), cellsAt(cell + 2));
    const around = i32x4.add(sides, i32x4.add(cellsAt(cell - row), cellsAt(cell + row)));
    const v = i32x4.sub(i32x4.shr_s(around, 1), cellsAt(older + at));
    storeCells(older + at, i32x4.sub(v, i32x4.shr_s(v, dampingShift)));
  }
}

/** The result replaces `from`. */
export function mix(from: usize, to: usize, count: i32, weight: i32): void {
  for (let at = 0; at < 2 * count; at += 8) {
    const start = cellsAt(from + at);
    const change = i32x4.mul(i32x4.sub(cellsAt(to + at), start), i32x4.splat(weight));
    storeCells(from + at, i32x4.add(start, i32x4.shr_s(i32x4.add(change, i32x4.splat(2048)), 12)));
  }
}
