import { fstatSync, writeSync } from "node:fs";
import picocolors from "picocolors";
import { systemCode } from "../errors.js";

export interface CommonFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly debug?: boolean;
}

/** Messages go to standard error, and results to standard output. */
export interface Terminal {
  readonly colours: ReturnType<typeof picocolors.createColors>;
  readonly json: boolean;
  /** Whether a progress bar may be drawn. */
  readonly animated: boolean;
  info(line: string): void;
  /** The closing line for something written. */
  wrote(name: string, facts?: string): void;
  warn(message: string): void;
  /** Shows a warning that `--quiet` has hidden. */
  insist(message: string): void;
  /** `details` each get a line below it. */
  error(message: string, details?: readonly string[]): void;
  /** A line for the runner of GitHub Actions, which reads both streams. */
  workflowCommand(line: string): void;
  /** A line that the next message or status replaces. */
  status(line: string): void;
  /** The command's result: `value` with --json, and otherwise `text`, if there is any. */
  result(value: unknown, text?: string): void;
}

/** Standard output is 1, and standard error is 2. */
export interface Streams {
  isTerminal(descriptor: 1 | 2): boolean;
  write(descriptor: 1 | 2, text: string): void;
}

const CLEAR_LINE = "\r\x1b[2K";

/** Names and values come from files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[^\n\t\x20-\x7e\xa0-\u{10ffff}]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export const isOnGitHub = () => process.env.GITHUB_ACTIONS === "true";

/** GitHub's runner takes a line that starts with `::`, or that holds `##[`, for a command. */
function withoutWorkflowCommands(text: string): string {
  return isOnGitHub() ? text.replace(/^([^\S\n]*)::/gm, "$1\\::").replaceAll("##[", "#\\u0023[") : text;
}

/** Touching process.stderr sets up a stream, which takes milliseconds, so pipes and files are ruled out first. */
function isTerminalAt(descriptor: 1 | 2): boolean {
  if (process.platform !== "win32" && !fstatSync(descriptor).isCharacterDevice()) return false;
  return (descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** Writes at once, so that nothing is lost at exit. A reader that has gone is no reason to fail. */
function write(descriptor: 1 | 2, text: string): void {
  if (isTerminalAt(descriptor)) return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  for (let bytes = Buffer.from(text); bytes.length > 0; ) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      if (systemCode(error) === "EAGAIN") continue;
      if (descriptor === 2 || systemCode(error) === "EPIPE") return;
      throw error;
    }
  }
}

export const PROCESS_STREAMS: Streams = { isTerminal: isTerminalAt, write };

export function createTerminal({ json = false, quiet = false }: CommonFlags, streams: Streams): Terminal {
  const capable = streams.isTerminal(2) && process.env.TERM !== "dumb";
  const colours = picocolors.createColors(capable && !process.env.NO_COLOR);
  let showing = false;
  const say = (text: string) => {
    streams.write(2, (showing ? CLEAR_LINE : "") + withoutWorkflowCommands(text));
    showing = false;
  };
  const warn = (message: string) => say(`${colours.yellow("warning:")} ${printable(message)}\n`);
  return {
    colours,
    json,
    animated: capable && !quiet,
    info: (line) => void (quiet || say(`${line}\n`)),
    wrote: (name, facts) =>
      void (quiet || say(`${colours.green("wrote")} ${printable(name)}${facts ? `  ${facts}` : ""}\n`)),
    warn: (message) => void (quiet || warn(message)),
    insist: (message) => void (quiet && warn(message)),
    error: (message, details = []) =>
      say(`${colours.red("error:")} ${printable([message, ...details].join("\n  "))}\n`),
    workflowCommand: (line) => streams.write(json ? 2 : 1, `${printable(line)}\n`),
    status(line) {
      if (line !== "" || showing) say(line);
      showing = line !== "";
    },
    result(value, text) {
      const output = json ? JSON.stringify(value, null, 2) : text;
      if (output !== undefined) streams.write(1, withoutWorkflowCommands(`${output}\n`));
    },
  };
}
