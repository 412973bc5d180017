// Reads values as they are typed after a flag, or into the editor's export panel.

import { UsageError } from "../errors.js";
import { parseJson } from "./parse.js";
import { toValue } from "./tree.js";

export const COMMAND_LINE = "command line";

/** Lists, objects and quoted text are JSON. Anything else stays text, which a key reads as it would in quotes. */
export function parseFlagValue(text: string): unknown {
  return /^\s*[[{"]/.test(text) ? toValue(parseJson(text, { file: COMMAND_LINE, folder: "" }, [])) : text;
}

export function splitAssignment(flag: string, assignment: string): [key: string, value: string] {
  const match = /^([^=]+)=(.*)$/s.exec(assignment);
  if (match) return [match[1].trim(), match[2]];
  throw new UsageError(`${flag} takes KEY=VALUE, such as params.speed=2; found "${assignment}"`);
}

/** `gif=2MB,mp4=500KB` names formats. */
export function parseSizes(text: string): unknown {
  if (!/^\w+=/.test(text)) return parseFlagValue(text);
  return Object.fromEntries(text.split(",").map((part) => splitAssignment("--max-size", part)));
}
