// The two passes of interpolate.ts. The four values of a cell or a pixel are one vector, and offsets count values.

function weighted(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.shr_s(i32x4.add(i32x4.add(i32x4.add(a, b), i32x4.add(c, d)), i32x4.splat(2048)), 12);
}

function term(cells: usize, offset: usize, weight: usize): v128 {
  return i32x4.mul(v128.load(cells + 4 * load<i32>(offset)), v128.load32_splat(weight));
}

/** Each pixel has four taps of its own. */
export function across(cells: usize, offsets: usize, weights: usize, target: usize, width: i32): void {
  for (let at = 0; at < 16 * width; at += 16) {
    const a = term(cells, offsets + at, weights + at);
    const b = term(cells, offsets + at + 4, weights + at + 4);
    const c = term(cells, offsets + at + 8, weights + at + 8);
    v128.store(target + at, weighted(a, b, c, term(cells, offsets + at + 12, weights + at + 12)));
  }
}

/** The whole row has the same four taps. */
export function down(rows: usize, offsets: usize, weights: usize, target: usize, width: i32): void {
  const rowA = rows + 4 * load<i32>(offsets);
  const rowB = rows + 4 * load<i32>(offsets, 4);
  const rowC = rows + 4 * load<i32>(offsets, 8);
  const rowD = rows + 4 * load<i32>(offsets, 12);
  const weightA = v128.load32_splat(weights);
  const weightB = v128.load32_splat(weights, 4);
  const weightC = v128.load32_splat(weights, 8);
  const weightD = v128.load32_splat(weights, 12);
  for (let at = 0; at < 16 * width; at += 16) {
    const a = i32x4.mul(v128.load(rowA + at), weightA);
    const b = i32x4.mul(v128.load(rowB + at), weightB);
    const c = i32x4.mul(v128.load(rowC + at), weightC);
    v128.store(target + at, weighted(a, b, c, i32x4.mul(v128.load(rowD + at), weightD)));
  }
}
