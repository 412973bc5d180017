// `fillMeans` and `advect` of advector.ts, with the four coordinates of the two copies at a time, and then all their channels at a time.

export let texture: usize;
export let means: usize;
export let frame: usize;
export let records: usize;
export let starts: usize;
export let sides: usize;
export let sources: usize;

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

/** The shifts at two times, as x, y, x, y. */
function shiftsOf(record: usize, times: v128): v128 {
  const lead = i32x4.extend_low_i16x8_s(v128.load32_splat(record));
  const bend = i32x4.extend_low_i16x8_s(v128.load32_splat(record, 4));
  return i32x4.shr_s(i32x4.sub(i32x4.mul(bend, i32x4.shr_s(i32x4.mul(times, times), 12)), i32x4.mul(lead, times)), 8);
}

function folded(positions: v128, last: v128): v128 {
  return i32x4.max_s(i32x4.sub(last, i32x4.abs(i32x4.sub(last, i32x4.abs(positions)))), i32x4.splat(0));
}

/** The texels at two times, side by side. */
function twoTexels(record: usize, times: v128, place: v128, last: v128, width: i32): v128 {
  const from = folded(i32x4.add(place, i32x4.shr_s(i32x4.add(shiftsOf(record, times), i32x4.splat(128)), 8)), last);
  const first = v128.load32_zero(texture + 4 * (i32x4.extract_lane(from, 1) * width + i32x4.extract_lane(from, 0)));
  const second = texture + 4 * (i32x4.extract_lane(from, 3) * width + i32x4.extract_lane(from, 2));
  return i16x8.extend_low_i8x16_u(v128.load32_lane(second, first, 1));
}

export function fillMeans(width: i32, height: i32, near: i32, middle: i32, far: i32): void {
  const last = i32x4(width - 1, height - 1, width - 1, height - 1);
  const nearTimes = i32x4(near, near, -near, -near);
  const middleTimes = i32x4(middle, middle, -middle, -middle);
  const farTimes = i32x4(far, far, -far, -far);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const record = records + 12 * pixel;
      if (load<i16>(record, 10) === 0) continue;
      const place = i64x2.splat(i64(x) | (i64(y) << 32));
      let sums = i16x8.add(
        i16x8.extend_low_i8x16_u(v128.load32_splat(texture + 4 * pixel)),
        twoTexels(record, nearTimes, place, last, width),
      );
      sums = i16x8.add(sums, twoTexels(record, middleTimes, place, last, width));
      sums = i16x8.add(sums, twoTexels(record, farTimes, place, last, width));
      const mean = i16x8.shr_u(i16x8.add(i16x8.add(sums, i64x2.shuffle(sums, sums, 1, 1)), i16x8.splat(4)), 3);
      v128.store32_lane(means + 4 * pixel, i8x16.narrow_i16x8_u(mean, mean), 0);
    }
  }
}

function wobble(position: i32): i32 {
  const rise = ((position << 4) & 4095) - 2048;
  return (rise < 0 ? -rise : rise) - 1024;
}

/** Notes where each pixel of a row reads. A loop of its own lets the processor overlap the reads that follow. */
function findSources(y: i32, width: i32, height: i32, time: i32, kept: i32, wobbles: bool): void {
  const last = i32x4.shl(i32x4(width - 1, height - 1, width - 1, height - 1), 8);
  const half = 128 & ~kept;
  const mask = i32x4.splat(kept);
  const step = i64x2.splat(256);
  const young = i32x4(0, 0, -2048, -2048);
  const turn = i32x4(-1, 1, -1, 1);
  let place = i32x4(half, (y << 8) + half, half, (y << 8) + half);
  for (let x = 0, record = records + 12 * y * width; x < width; x++, record += 12, place = i32x4.add(place, step)) {
    if (load<i16>(record, 10) === 0) continue;
    const phase = time + i32(load<i16>(record, 8));
    const both = v128.load64_zero(starts + 4 * (phase >> 11));
    const times = i32x4.add(
      i32x4.add(i32x4.shuffle(both, both, 0, 0, 1, 1), i32x4.splat((phase & 2047) - (phase - time) + 1536)),
      young,
    );
    const side = v128.load64_zero(sides + 4 * (phase >> 11));
    const lead = i32x4.extend_low_i16x8_s(v128.load32_zero(record));
    const across = i32x4.mul(
      i32x4.shuffle(lead, lead, 1, 0, 1, 0),
      i32x4.mul(i32x4.shuffle(side, side, 0, 0, 1, 1), turn),
    );
    let shifts = i32x4.add(shiftsOf(record, times), i32x4.shr_s(across, 8));
    if (wobbles) shifts = i32x4.add(shifts, i32x4(wobble(y), wobble(x), wobble(y), wobble(x)));
    v128.store(sources + 16 * x, v128.and(folded(i32x4.add(place, shifts), last), mask));
  }
}

export function advect(width: i32, height: i32, time: i32, kept: i32, baseGain: i32, detail: i32): void {
  const start = detail > 0 ? 60 : 76;
  const rise = detail > 0 ? 46 : 58;
  for (let y = 0, pixel = 0; y < height; y++) {
    findSources(y, width, height, time, kept, detail > 0 && kept === ~0);
    for (let from = sources, end = from + 16 * width; from < end; from += 16, pixel++) {
      const cover = i32(load<i16>(records + 12 * pixel, 10));
      if (cover === 0) continue;
      const share = ((time + i32(load<i16>(records + 12 * pixel, 8))) & 2047) >> 3;
      const older = bilinear(load<i32>(from), load<i32>(from, 4), width);
      const blend = mixed(older, bilinear(load<i32>(from, 8), load<i32>(from, 12), width), share);
      const evenness = (share * (256 - share)) >> 6;
      const gain = baseGain + ((evenness * (start + ((evenness * rise) >> 8))) >> 8);
      const restored = i16x8.add(blend, scaled(i16x8.sub(blend, v128.load8x8_u(means + 4 * pixel)), gain));
      const lit = i16x8.add(restored, i16x8.splat(i16x8.extract_lane_s(restored, 3) - 128));
      let colour = i8x16.narrow_i16x8_u(lit, lit);
      if (detail > 0) {
        const added = scaled(i16x8.sub(i16x8.extend_low_i8x16_u(colour), i16x8.splat(128)), (cover * detail) >> 8);
        colour = i16x8.add(v128.load8x8_u(frame + 4 * pixel), added);
        colour = i8x16.narrow_i16x8_u(colour, colour);
      } else if (cover < 256) {
        colour = mixed(v128.load8x8_u(frame + 4 * pixel), i16x8.extend_low_i8x16_u(colour), cover);
        colour = i8x16.narrow_i16x8_u(colour, colour);
      }
      store<i32>(
        frame + 4 * pixel,
        (i32x4.extract_lane(colour, 0) & 0xffffff) | (load<i32>(frame + 4 * pixel) & ~0xffffff),
      );
    }
  }
}
