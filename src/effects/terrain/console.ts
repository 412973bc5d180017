import { findName, suggestion } from "../../text/names.js";
import { numberHint, parseDecimal } from "../../text/numbers.js";

export interface Waves {
  readonly waveAmp: number;
  readonly waveSpeed: number;
  readonly waveFreq: number;
}

/** At a frequency of 24, a wave still has three vertices where the rim's fog takes it. */
export const DEFAULT_WAVES: Waves = { waveAmp: 64, waveSpeed: 32, waveFreq: 24 };
export const WAVE_LIMIT = 100_000;

const COMMANDS = { fxwaveamp: "waveAmp", fxwavespeed: "waveSpeed", fxwavefreq: "waveFreq" } as const;
const NAMES = Object.keys(COMMANDS) as (keyof typeof COMMANDS)[];

export function parseWaveValue(text: string): number | undefined {
  const value = parseDecimal(text);
  return value !== undefined && Math.abs(value) <= WAVE_LIMIT ? value : undefined;
}

/** What a command sets, or what is wrong with it. */
function parseCommand(command: string): Partial<Waves> | string {
  const [word, ...rest] = command.trim().split(/\s+/);
  const name = findName(word, NAMES);
  if (!name) return `unknown command "${word}"${suggestion(word, NAMES)}; expected ${NAMES.join(", ")}`;
  const argument = rest.join(" ");
  const value = parseWaveValue(argument);
  if (value !== undefined) return { [COMMANDS[name]]: value };
  return `${name} takes one number from -${WAVE_LIMIT} to ${WAVE_LIMIT}; found "${argument}"${numberHint(argument)}`;
}

export function commandFault(command: string): string | undefined {
  const parsed = parseCommand(command);
  return typeof parsed === "string" ? parsed : undefined;
}

/** What the commands typed before each frame have set. */
export function consoleTimeline(entries: readonly { frame: number; command: string }[]) {
  let set: Partial<Waves> = {};
  const states = entries
    .toSorted((a, b) => a.frame - b.frame)
    .map(({ frame, command }) => {
      set = { ...set, ...(parseCommand(command) as Partial<Waves>) };
      return { frame, set };
    });
  return (frame: number): Partial<Waves> => states.findLast((state) => state.frame < frame)?.set ?? {};
}
