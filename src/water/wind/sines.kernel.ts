// `addWave` of sines.ts, four samples at a time. Each sample has two 16-bit lanes: across, and away.

export function addWave(slopes: usize, samples: i32, start: i32, step: i32, across: i32, away: i32): void {
  const steepness = i32x4.splat((away << 16) | (across & 0xffff));
  let angle = i16x8.add(i16x8.splat(<i16>start), i16x8.mul(i16x8.splat(<i16>step), i16x8(0, 0, 1, 1, 2, 2, 3, 3)));
  for (let at = slopes; at < slopes + 4 * samples; at += 16) {
    const sine = i16x8.q15mulr_sat_s(angle, i16x8.sub(i16x8.splat(32767), i16x8.abs(angle)));
    v128.store(at, i16x8.add(v128.load(at), i16x8.q15mulr_sat_s(sine, steepness)));
    angle = i16x8.add(angle, i16x8.splat(<i16>(4 * step)));
  }
}
