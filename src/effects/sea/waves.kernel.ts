// `addRow` of waves.ts, eight pixels at a time.

export let planes: usize;
export let turns: usize;
export let map: usize;
export let pixels: usize;

const SLOPES_PLANE = 24;
const COLOUR_PLANE = 29;

function times(a: v128, b: v128): v128 {
  return i16x8.q15mulr_sat_s(a, b);
}

/** Adds two pixels' changes to each half of four pixels. */
function addFour(at: usize, first: v128, second: v128): void {
  const original = v128.load(at);
  const low = i16x8.add(i16x8.extend_low_i8x16_u(original), first);
  v128.store(at, i8x16.narrow_i16x8_u(low, i16x8.add(i16x8.extend_high_i8x16_u(original), second)));
}

export function addRow(stride: i32, gain: i32): void {
  const zero = i16x8.splat(0);
  for (let x = 0; x < stride; x += 8) {
    let at = planes + x;
    let sum = zero;
    for (let plane = 0; plane < SLOPES_PLANE; plane++, at += stride)
      sum = i16x8.add_sat_s(sum, times(i16x8.shl(v128.load8x8_s(at), 6), v128.load16_splat(turns + 2 * plane)));
    let sixteenths = zero;
    for (let part = map, plane = SLOPES_PLANE; plane < COLOUR_PLANE; plane++, part += 6, at += stride) {
      const past = i16x8.max_s(i16x8.sub_sat_s(sum, v128.load16_splat(part)), zero);
      const along = i16x8.sub(i16x8.min_s(past, v128.load16_splat(part, 2)), v128.load16_splat(part, 4));
      sixteenths = i16x8.add(sixteenths, times(along, i16x8.mul(v128.load8x8_u(at), i16x8.splat(85))));
    }
    const change = times(i16x8.shl(sixteenths, 2), i16x8.splat(i16(gain)));
    const red = times(change, i16x8.shl(v128.load8x8_u(at), 4));
    const green = times(change, i16x8.splat(2048));
    const blue = times(change, i16x8.shl(v128.load8x8_u(at + stride), 4));
    const firstRedGreen = i16x8.shuffle(red, green, 0, 8, 1, 9, 2, 10, 3, 11);
    const firstBlue = i16x8.shuffle(blue, zero, 0, 8, 1, 9, 2, 10, 3, 11);
    const lastRedGreen = i16x8.shuffle(red, green, 4, 12, 5, 13, 6, 14, 7, 15);
    const lastBlue = i16x8.shuffle(blue, zero, 4, 12, 5, 13, 6, 14, 7, 15);
    addFour(
      pixels + 4 * x,
      i32x4.shuffle(firstRedGreen, firstBlue, 0, 4, 1, 5),
      i32x4.shuffle(firstRedGreen, firstBlue, 2, 6, 3, 7),
    );
    addFour(
      pixels + 4 * x + 16,
      i32x4.shuffle(lastRedGreen, lastBlue, 0, 4, 1, 5),
      i32x4.shuffle(lastRedGreen, lastBlue, 2, 6, 3, 7),
    );
  }
}
