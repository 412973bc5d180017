// `carry` of carry.ts, with the four coordinates of the two copies at a time, and then all their channels at a time.

let texture: usize;
let means: usize;
let frame: usize;
let records: usize;
let starts: usize;

export function setArrays(textureAt: usize, meansAt: usize, frameAt: usize, recordsAt: usize, startsAt: usize): void {
  texture = textureAt;
  means = meansAt;
  frame = frameAt;
  records = recordsAt;
  starts = startsAt;
}

/** `values` times `share` 256ths, rounded. */
function scaled(values: v128, share: i32): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shl(values, 7), i16x8.splat(i16(share)));
}

function mixed(from: v128, to: v128, share: i32): v128 {
  return i16x8.add(from, scaled(i16x8.sub(to, from), share));
}

function bilinear(u: i32, v: i32, width: i32): v128 {
  const texel = texture + 4 * ((v >> 8) * width + (u >> 8));
  const columns = mixed(v128.load8x8_u(texel), v128.load8x8_u(texel + 4 * width), v & 255);
  return mixed(columns, i64x2.shuffle(columns, columns, 1, 1), u & 255);
}

export function carry(width: i32, height: i32, time: i32, kept: i32, baseGain: i32): void {
  const last = i32x4.shl(i32x4(width - 1, height - 1, width - 1, height - 1), 8);
  const half = 128 & ~kept;
  const colours = i16x8(-1, -1, -1, 0, 0, 0, 0, 0);
  for (let y = 0, pixel = 0; y < height; y++) {
    let place = i32x4(half, (y << 8) + half, half, (y << 8) + half);
    for (let x = 0; x < width; x++, pixel++, place = i32x4.add(place, i32x4(256, 0, 256, 0))) {
      const record = records + 12 * pixel;
      const cover = i32(load<i16>(record, 10));
      if (cover === 0) continue;
      const phase = time + i32(load<i16>(record, 8));
      const age = phase & 2047;
      const both = v128.load64_zero(starts + 4 * (phase >> 11));
      const times = i32x4.add(
        i32x4.add(i32x4.shuffle(both, both, 0, 0, 1, 1), i32x4.splat(age)),
        i32x4(0, 0, -2048, -2048),
      );
      const path = v128.load16x4_s(record);
      const bent = i32x4.mul(i64x2.shuffle(path, path, 1, 1), i32x4.shr_s(i32x4.mul(times, times), 12));
      const shifts = i32x4.shr_s(i32x4.sub(bent, i32x4.mul(i64x2.shuffle(path, path, 0, 0), times)), 8);
      const mirrored = i32x4.sub(last, i32x4.abs(i32x4.sub(last, i32x4.abs(i32x4.add(place, shifts)))));
      const from = v128.and(i32x4.max_s(mirrored, i32x4.splat(0)), i32x4.splat(kept));
      const older = bilinear(i32x4.extract_lane(from, 0), i32x4.extract_lane(from, 1), width);
      const younger = bilinear(i32x4.extract_lane(from, 2), i32x4.extract_lane(from, 3), width);
      const share = age >> 3;
      const blend = mixed(older, younger, share);
      const evenness = (share * (256 - share)) >> 6;
      const gain = baseGain + ((evenness * (60 + ((evenness * 46) >> 8))) >> 8);
      const restored = i16x8.add(blend, scaled(i16x8.sub(blend, v128.load8x8_u(means + 4 * pixel)), gain));
      const streak = i16x8.sub(i16x8.shuffle(restored, restored, 3, 3, 3, 3, 3, 3, 3, 3), i16x8.splat(128));
      const lit = i16x8.min_s(i16x8.max_s(i16x8.add(restored, streak), i16x8.splat(0)), i16x8.splat(255));
      const still = i16x8.extend_low_i8x16_u(v128.load32_zero(frame + 4 * pixel));
      const result = mixed(still, v128.bitselect(lit, still, colours), cover);
      v128.store32_lane(frame + 4 * pixel, i8x16.narrow_i16x8_u(result, result), 0);
    }
  }
}
