import { expect, test } from "vitest";
import { fourier, frequencyAt, signalsOf } from "../../src/maths/fft.js";

test("each lane's wave lands on its frequency, and comes back", () => {
  const [length, cycles] = [32, [3, -5]];
  const signals = signalsOf(2 * length);
  for (let at = 0; at < 2 * length; at++) {
    const angle = (2 * Math.PI * cycles[at & 1] * (at >> 1)) / length;
    [signals.real[at], signals.imaginary[at]] = [Math.cos(angle), Math.sin(angle)];
  }
  const before = signals.real.slice();
  fourier(length).forward(signals, 2);
  for (const [at, value] of signals.real.entries())
    expect(value).toBeCloseTo(frequencyAt(at >> 1, length) === cycles[at & 1] / length ? length : 0, 3);
  fourier(length).inverse(signals, 2);
  for (const [at, value] of signals.real.entries()) expect(value / length).toBeCloseTo(before[at], 4);
});
