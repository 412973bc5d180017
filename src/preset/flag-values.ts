// Reads values as they are typed after a flag, or into the editor's export panel.

import { PresetError, UsageError } from "../errors.js";
import { parseJson } from "./parse.js";
import { fromValue, type Node, type Origin, toValue } from "./tree.js";

export const COMMAND_LINE = "command line";

/** Between the items of a flag's list. In PowerShell, npm's shim turns each comma into a space. */
export const LIST_SEPARATOR = /\s*,\s*|\s+/;

/** The commas of a list of numbers, such as `[0.5 0.8]`, that PowerShell has taken out. */
const withCommas = (text: string) =>
  /^[-\d.[\] ]+$/.test(text) ? text.replace(/(?<=[\d\]]) +(?=[-\d.[])/g, ",") : text;

const looksLikeJson = (text: string) => /^\s*[[{"]/.test(text);

/** The value of `--set` or `--sweep`, as it was typed. How it is read depends on its key. */
export class FlagValue {
  readonly typed: string;

  constructor(typed: string) {
    this.typed = typed;
  }

  toString(): string {
    return this.typed;
  }

  /** Lists, objects and quoted text are JSON. Anything else is text, in which `\n` starts a line, unless it is a path. */
  toNode(origin: Origin): Node {
    const { typed } = this;
    const asText = typed.replace(/\\(\\?)n/g, (_, escaped) => (escaped ? "\\n" : "\n"));
    const text: Node = { kind: "scalar", origin, value: asText, verbatim: typed };
    if (!looksLikeJson(typed)) return text;
    try {
      const node = fromValue(toValue(parseJson(withCommas(typed), origin, [])), origin, []);
      return node.kind === "scalar" ? node : { ...node, asText };
    } catch (error) {
      if (!(error instanceof PresetError)) throw error;
      return { ...text, syntaxFault: error.problems[0].message };
    }
  }
}

export function splitAssignment(flag: string, assignment: string): [key: string, value: string] {
  const match = /^([^=]+)=(.*)$/s.exec(assignment);
  if (match) return [match[1].trim(), match[2]];
  throw new UsageError(`${flag} takes KEY=VALUE, such as params.speed=2; found "${assignment}"`);
}

/** `gif=2MB,mp4=500KB` names formats. */
export function parseSizes(text: string): unknown {
  if (!/^\w+=/.test(text)) return new FlagValue(text);
  return Object.fromEntries(text.split(/[,\s]+(?=\w+=)/).map((part) => splitAssignment("--max-size", part)));
}
