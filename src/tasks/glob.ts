// Expands a glob as a shell would. tinyglobby only ever sees the part below the last literal folder, since it
// mismatches patterns and ignore rules that reach outside its working directory.

import { type Dirent, readdir, realpath } from "node:fs";
import { join, parse, relative, resolve } from "node:path";
import { type FileSystemAdapter, type GlobOptions, glob, isDynamicPattern } from "tinyglobby";
import { InputError, reasonOf, systemCode } from "../errors.js";
import { asOnDisk, canonicalPath, displayPath, isWithin, statOf } from "../files/paths.js";

type Callback<T> = (error: Error | null, result?: T) => void;

/**
 * As tinyglobby's `glob`, with two differences. A folder that cannot be read is an error. And `**` passes over a link to
 * a folder that it reaches anyway, so that folders which link to each other cannot keep it busy.
 */
async function match(pattern: string, options: GlobOptions & { cwd: string }): Promise<string[]> {
  const top = canonicalPath(options.cwd);
  const linked = new Set<string>();
  const isReachedAnyway = (folder: string) =>
    linked.has(folder) || (isWithin(folder, top) && !/(^|[\\/])(\.|node_modules)/.test(relative(top, folder)));
  let failure: InputError | undefined;
  const fs = {
    readdir: (folder: string, how: { withFileTypes: true }, done: Callback<Dirent[]>) =>
      readdir(folder, how, (cause, items) => {
        if (cause && !["ENOENT", "ENOTDIR"].includes(systemCode(cause) ?? ""))
          failure ??= new InputError(displayPath(resolve(folder)), `cannot read this folder: ${reasonOf(cause)}`);
        done(cause, items);
      }),
    realpath: (link: string, done: Callback<string>) =>
      realpath(link, (error, target) => {
        if (error || !pattern.includes("**") || !statOf(target)?.isDirectory()) return done(error, target);
        if (isReachedAnyway(target)) return done(new Error("it is reached anyway"));
        linked.add(target);
        done(null, target);
      }),
  };
  const paths = await glob(pattern, { ...options, absolute: true, fs: fs as FileSystemAdapter });
  if (failure) throw failure;
  return paths;
}

/** `a/{b,c/d}` is `a/b` and `a/c/d`. */
function expandBraces(pattern: string): string[] {
  const parts = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern);
  return parts ? parts[2].split(",").flatMap((option) => expandBraces(parts[1] + option + parts[3])) : [pattern];
}

/** To a shell, `(`, `)`, `|` and a leading `!` are plain characters, unless they form a group such as `@(a|b)`. */
function escapeLiterals(pattern: string): string {
  return pattern.replace(/[?*+@!]\([^()]*\)|[()|]|^!/g, (part) => (part.length > 1 ? part : `\\${part}`));
}

async function matchBelow(start: string, steps: readonly string[], ignore: readonly string[]): Promise<string[]> {
  let cwd = start;
  const rest = [...steps];
  while (rest.length > 1 && statOf(join(cwd, rest[0]))?.isDirectory()) cwd = join(cwd, rest.shift() ?? "");
  const options = { cwd, ignore: [...ignore] };
  const up = rest.indexOf("..", 1);
  if (up > 0) {
    const only = { ...options, onlyDirectories: true, expandDirectories: false };
    const folders = await match(escapeLiterals(rest.slice(0, up).join("/")), only);
    return (await Promise.all(folders.map((folder) => matchBelow(folder, rest.slice(up), ignore)))).flat();
  }
  const patterns = expandBraces(rest.join("/"));
  if (patterns.length === 1) return match(escapeLiterals(patterns[0]), options);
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
  const options = { cwd: asOnDisk(resolve(folder)), ignore: [...ignore], caseSensitiveMatch: false };
  return (await match("**/*.{json,jsonc}", options)).map((path) => resolve(path));
}
