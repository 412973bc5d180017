// `rgbaToYuv` of yuv.ts, for frames of an even size. Weights come in pairs: red with blue, and green alone.

function redBlue(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(255));
}

function greenAlpha(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}

/** Stores four bytes: `zero` plus the weighted sum, rounded, over 2 to the `bits`. */
function storeSum(target: usize, rb: v128, ga: v128, red: i32, green: i32, blue: i32, zero: i32, bits: i32): void {
  const outer = i32x4.dot_i16x8_s(rb, i32x4.splat((blue << 16) | (red & 0xffff)));
  const sum = i32x4.add(outer, i32x4.dot_i16x8_s(ga, i32x4.splat(green & 0xffff)));
  const words = i32x4.shr_s(i32x4.add(sum, i32x4.splat((2 * zero + 1) << (bits - 1))), bits);
  const halves = i16x8.narrow_i32x4_s(words, words);
  v128.store32_lane(target, i8x16.narrow_i16x8_u(halves, halves), 0);
}

export function luma(pixels: usize, count: i32, red: i32, green: i32, blue: i32, target: usize): void {
  for (let at = 0; at < count; at += 4) {
    const four = v128.load(pixels + 4 * at);
    storeSum(target + at, redBlue(four), greenAlpha(four), red, green, blue, 16, 15);
  }
}

function neighboursAdded(left: v128, right: v128): v128 {
  return i16x8.add(i32x4.shuffle(left, right, 0, 2, 4, 6), i32x4.shuffle(left, right, 1, 3, 5, 7));
}

/** One plane of chroma. A row may run over into the next, which is written after it. */
export function chroma(pixels: usize, width: i32, height: i32, red: i32, green: i32, blue: i32, target: usize): void {
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 8) {
      const upper = pixels + 4 * (y * width + x);
      const a = v128.load(upper);
      const b = v128.load(upper, 16);
      const c = v128.load(upper + 4 * width);
      const d = v128.load(upper + 4 * width, 16);
      const rb = neighboursAdded(i16x8.add(redBlue(a), redBlue(c)), i16x8.add(redBlue(b), redBlue(d)));
      const ga = neighboursAdded(i16x8.add(greenAlpha(a), greenAlpha(c)), i16x8.add(greenAlpha(b), greenAlpha(d)));
      storeSum(target + ((y * width) >> 2) + (x >> 1), rb, ga, red, green, blue, 128, 17);
    }
  }
}
