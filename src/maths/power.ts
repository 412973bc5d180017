// Stand-ins for `log`, `exp` and `pow` of `Math`, whose last bit is left to the engine. They are good to about 14 digits.

/** The natural logarithm of a positive, finite number. */
export function logarithm(value: number): number {
  let rest = value;
  let doublings = 0;
  for (; rest > Math.SQRT2; doublings++) rest /= 2;
  for (; rest < Math.SQRT1_2; doublings--) rest *= 2;
  const ratio = (rest - 1) / (rest + 1);
  let series = 0;
  for (let term = 19; term > 0; term -= 2) series = 1 / term + ratio * ratio * series;
  return doublings * Math.LN2 + 2 * ratio * series;
}

export function exponential(value: number): number {
  let doublings = Math.round(value / Math.LN2);
  const rest = value - doublings * Math.LN2;
  let result = 1;
  for (let term = 13; term > 0; term--) result = 1 + (result * rest) / term;
  for (; doublings > 0; doublings--) result *= 2;
  for (; doublings < 0; doublings++) result /= 2;
  return result;
}

/** A base of 0 or less gives 0. */
export function power(base: number, exponent: number): number {
  return base > 0 ? exponential(exponent * logarithm(base)) : 0;
}
