// A row of `smoothFloor` in floor.ts: `trilinear` and the fog, with all four channels at a time. The texture is opaque.

/** Goes `share` 256ths of the way, rounded. Each channel has 16 bits. */
function mixed(from: v128, to: v128, share: i32): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.shl(i16x8.sub(to, from), 7), i16x8.splat(i16(share))));
}

function twoPixels(row: usize, left: i32, right: i32): v128 {
  return i16x8.extend_low_i8x16_u(v128.load32_lane(row + 4 * right, v128.load32_zero(row + 4 * left), 1));
}

/** `place` is u and v, each from 0 to 1. */
function bilinear(pixels: usize, width: i32, height: i32, place: v128): v128 {
  const size = f64x2(f64(width), f64(height));
  const fixed = i32x4.trunc_sat_f64x2_s_zero(
    f64x2.sub(f64x2.mul(f64x2.mul(place, size), f64x2.splat(256)), f64x2.splat(128)),
  );
  const u = i32x4.extract_lane(fixed, 0);
  const v = i32x4.extract_lane(fixed, 1);
  const left = u < 0 ? width - 1 : u >> 8;
  const top = v < 0 ? height - 1 : v >> 8;
  const right = left + 1 < width ? left + 1 : 0;
  const bottom = top + 1 < height ? top + 1 : 0;
  const columns = mixed(
    twoPixels(pixels + 4 * width * top, left, right),
    twoPixels(pixels + 4 * width * bottom, left, right),
    v & 255,
  );
  return mixed(columns, i64x2.shuffle(columns, columns, 1, 1), u & 255);
}

export let us: usize;
export let vs: usize;
export let row: usize;
export let pictureWidth: f64;
export let pictureHeight: f64;
export let fogPixel: i32;

/** `mipmap` points at an address, a width and a height, and those of the next mipmap follow. */
export function drawRow(count: i32, mipmap: usize, towardNext: i32, fog: i32): void {
  const pictureSize = f64x2(pictureWidth, pictureHeight);
  const fogColour = i16x8.extend_low_i8x16_u(i32x4.splat(fogPixel));
  for (let x = 0; x < count; x++) {
    const tiles = f64x2.div(v128.load64_lane(vs + 8 * x, v128.load64_zero(us + 8 * x), 1), pictureSize);
    const place = f64x2.sub(tiles, f64x2.floor(tiles));
    let colour = bilinear(load<i32>(mipmap), load<i32>(mipmap, 4), load<i32>(mipmap, 8), place);
    if (towardNext > 0)
      colour = mixed(
        colour,
        bilinear(load<i32>(mipmap, 12), load<i32>(mipmap, 16), load<i32>(mipmap, 20), place),
        towardNext,
      );
    colour = mixed(colour, fogColour, fog);
    v128.store32_lane(row + 4 * x, i8x16.narrow_i16x8_u(colour, colour), 0);
  }
}
