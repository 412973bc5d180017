// Input that can be read only once: `-`, `/dev/stdin`, a shell's `<(...)`, and a named pipe.

import { constants, createReadStream, fstatSync, openSync } from "node:fs";
import type { Readable } from "node:stream";
import { InputError, reasonOf } from "../errors.js";
import { statOf } from "../files/paths.js";

/** The open file that a name stands for. Such a name would mean another file to ffmpeg, or to a worker process. */
function descriptorOf(name: string): number | undefined {
  if (name === "-" || name === "/dev/stdin") return 0;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name)?.[1];
  return number === undefined ? undefined : Number(number);
}

export function isPipe(name: string): boolean {
  return descriptorOf(name) !== undefined || statOf(name)?.isFIFO() === true;
}

export function isStandardInput(name: string): boolean {
  return descriptorOf(name) === 0;
}

/** What messages call it. */
export function pipeLabel(name: string): string {
  return isStandardInput(name) ? "standard input" : name;
}

/** It never blocks a thread, so Ctrl-C works while nothing is written. */
export async function openPipe(name: string): Promise<Readable> {
  if (isStandardInput(name)) return process.stdin;
  const { Socket } = await import("node:net");
  try {
    const fd = descriptorOf(name) ?? openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
    return fstatSync(fd).isFile() ? createReadStream("", { fd }) : new Socket({ fd, writable: false });
  } catch (cause) {
    throw new InputError(name, `cannot read it: ${reasonOf(cause)}`, { cause });
  }
}
