/** One thing that is wrong with a preset or an input file. */
export interface Problem {
  /** The file, or a label such as "command line". */
  readonly file?: string;
  /** Counts from 1. */
  readonly line?: number;
  /** A path such as `params.splashes[0].x`. */
  readonly key?: string;
  readonly message: string;
  /** Where a file was looked for in vain, if that is the problem. */
  readonly missingFile?: string;
}

export type ErrorCode = "usage" | "preset" | "input" | "render" | "aborted";

/** The base of every error that the library throws on purpose. */
export class WaterFxError extends Error {
  override name = "WaterFxError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The request makes no sense, whatever the preset holds. */
export class UsageError extends WaterFxError {
  override name = "UsageError";

  constructor(message: string) {
    super("usage", message);
  }
}

/** A preset is invalid. `problems` holds everything that is wrong with it. */
export class PresetError extends WaterFxError {
  override name = "PresetError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super("preset", problems.map(formatProblem).join("\n"));
    this.problems = problems;
  }
}

/** A picture, palette or other input file cannot be used. */
export class InputError extends WaterFxError {
  override name = "InputError";
  readonly file: string;
  readonly line: number | undefined;

  constructor(file: string, message: string, options?: ErrorOptions & { line?: number }) {
    super("input", formatProblem({ file, line: options?.line, message }), options);
    this.file = file;
    this.line = options?.line;
  }
}

/** The input was good, but encoding or writing failed. */
export class RenderError extends WaterFxError {
  override name = "RenderError";

  constructor(message: string, options?: ErrorOptions) {
    super("render", message, options);
  }
}

/** The caller's signal stopped the work. `cause` is the signal's reason. */
export class AbortError extends WaterFxError {
  override name = "AbortError";

  constructor(cause?: unknown) {
    super("aborted", "interrupted", { cause });
  }
}

/** An error as plain data, which can cross to another process and be printed as JSON. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly problems?: readonly Problem[];
}

export function toFailure(error: unknown): Failure {
  if (error instanceof PresetError) return { code: error.code, message: error.message, problems: error.problems };
  return { code: error instanceof WaterFxError ? error.code : "render", message: reasonOf(error) };
}

/** Receives remarks that do not stop the work. */
export type Warn = (message: string) => void;

export function formatProblem({ file, line, key, message }: Problem): string {
  const place = file !== undefined && line !== undefined ? `${file}:${line}` : file;
  return [place, key, message].filter(Boolean).join(": ");
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError(signal.reason);
}

/** The `code` of a system error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a part of the path is a file, not a folder",
  EFBIG: "the file is larger than the system allows",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file",
  ENOSPC: "no space left on the device",
  ENOTDIR: "a part of the path is a file, not a folder",
  EPERM: "permission denied",
  EPIPE: "the reader closed the pipe",
  EROFS: "the file system is read-only",
};

/** Why something failed, in words fit to follow a colon. */
export function reasonOf(error: unknown): string {
  const code = systemCode(error);
  if (code !== undefined && code in SYSTEM_REASONS) return `${SYSTEM_REASONS[code]} (${code})`;
  return error instanceof Error ? error.message : String(error);
}
