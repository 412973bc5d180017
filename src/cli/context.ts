import { type ErrorCode, type Failure, formatProblem } from "../errors.js";
import type { Terminal } from "./terminal.js";

export interface Context {
  readonly terminal: Terminal;
  /** Aborted by Ctrl-C and SIGTERM. */
  readonly signal: AbortSignal;
}

export const EXIT = { done: 0, failed: 1, invalid: 2 } as const;

export function exitStatusFor(code: ErrorCode): number {
  return code === "render" || code === "aborted" ? EXIT.failed : EXIT.invalid;
}

/** One line for each problem. `subject` is put before a message that does not name it. */
export function printFailure(terminal: Terminal, { message, problems }: Failure, subject?: string): void {
  for (const line of problems?.map(formatProblem) ?? [message]) {
    terminal.error(subject === undefined || line.includes(subject) ? line : `${subject}: ${line}`);
  }
}
