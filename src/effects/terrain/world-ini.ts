import { InputError } from "../../errors.js";
import { parseWaveValue, WAVE_LIMIT, type Waves } from "./console.js";

/** Reads `world_wave[N]=amplitude,speed,frequency` from the `[world]` section. The last assignment wins. */
export function readWorldWaves(text: string, world: number, file: string): Waves {
  const assignments = new Map<number, { value: string; line: number }>();
  let inWorld = false;
  let hasSection = false;
  for (const [index, whole] of text.split("\n").entries()) {
    const line = whole.split(";")[0].trim();
    if (line.startsWith("[")) {
      inWorld = line.slice(1).split("]")[0].trim().toLowerCase() === "world";
      hasSection ||= inWorld;
    }
    const match = inWorld ? /^world_wave\s*\[\s*(\d+)\s*\]\s*[=:](.*)$/is.exec(line) : null;
    if (match) assignments.set(Number(match[1]), { value: match[2].trim(), line: index + 1 });
  }

  const key = `world_wave[${world}]`;
  const found = assignments.get(world);
  if (!hasSection) throw new InputError(file, `there is no [world] section, so no ${key}`);
  if (!found) {
    const others = [...assignments.keys()].slice(0, 30).join(", ");
    throw new InputError(file, `${key} is missing from [world]${others && `; it has waves for worlds ${others}`}`);
  }
  const parts = found.value.replace(/^(["'])(.*)\1$/, "$2").split(",");
  if (parts.at(-1)?.trim() === "") parts.pop();
  const [waveAmp, waveSpeed, waveFreq] = parts.slice(0, 3).map(parseWaveValue);
  if (parts.length === 3 && waveAmp !== undefined && waveSpeed !== undefined && waveFreq !== undefined) {
    return { waveAmp, waveSpeed, waveFreq };
  }
  const hint = parts.length > 3 ? " (a decimal comma is ambiguous here: write a decimal point)" : "";
  const expected = `amplitude,speed,frequency: three numbers from -${WAVE_LIMIT} to ${WAVE_LIMIT}`;
  throw new InputError(file, `${key}: found "${found.value.slice(0, 60)}"; expected ${expected}${hint}`, {
    line: found.line,
  });
}
