// Expands a glob as a shell would. tinyglobby only ever sees the part below the last literal folder, since it
// mismatches patterns and ignore rules that reach outside its working directory.

import { join, parse, resolve } from "node:path";
import { glob, isDynamicPattern } from "tinyglobby";
import { asOnDisk, statOf } from "../files/paths.js";

/** `a/{b,c/d}` is `a/b` and `a/c/d`. */
function expandBraces(pattern: string): string[] {
  const match = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern);
  return match ? match[2].split(",").flatMap((option) => expandBraces(match[1] + option + match[3])) : [pattern];
}

/** To a shell, `(`, `)`, `|` and a leading `!` are plain characters, unless they form a group such as `@(a|b)`. */
function escapeLiterals(pattern: string): string {
  return pattern.replace(/[?*+@!]\([^()]*\)|[()|]|^!/g, (part) => (part.length > 1 ? part : `\\${part}`));
}

async function matchBelow(start: string, steps: readonly string[], ignore: readonly string[]): Promise<string[]> {
  let cwd = start;
  const rest = [...steps];
  while (rest.length > 1 && statOf(join(cwd, rest[0]))?.isDirectory()) cwd = join(cwd, rest.shift() ?? "");
  const options = { cwd, absolute: true, ignore: [...ignore] };
  const up = rest.indexOf("..", 1);
  if (up > 0) {
    const only = { ...options, onlyDirectories: true, expandDirectories: false };
    const folders = await glob(escapeLiterals(rest.slice(0, up).join("/")), only);
    return (await Promise.all(folders.map((folder) => matchBelow(folder, rest.slice(up), ignore)))).flat();
  }
  const patterns = expandBraces(rest.join("/"));
  if (patterns.length === 1) return glob(escapeLiterals(patterns[0]), options);
  return (await Promise.all(patterns.map((pattern) => matchFrom(cwd, pattern, ignore)))).flat();
}

function matchFrom(cwd: string, pattern: string, ignore: readonly string[]): Promise<string[]> {
  const { root } = parse(pattern);
  return matchBelow(resolve(cwd, root), pattern.slice(root.length).split("/"), ignore);
}

/** The files that match, or undefined where `pattern` is no glob. Leading folders that exist are taken literally. */
export async function expandGlob(pattern: string, ignore: readonly string[]): Promise<string[] | undefined> {
  if (!isDynamicPattern(escapeLiterals(pattern).replace(/\\./g, ""))) return undefined;
  return (await matchFrom(resolve(), pattern, ignore)).map((path) => asOnDisk(resolve(path)));
}

/** The JSON files in a folder and below it. */
export async function jsonFilesIn(folder: string, ignore: readonly string[]): Promise<string[]> {
  const options = { cwd: asOnDisk(resolve(folder)), absolute: true, ignore: [...ignore], caseSensitiveMatch: false };
  return (await glob("**/*.{json,jsonc}", options)).map((path) => resolve(path));
}
