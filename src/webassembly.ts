import { readFileSync } from "node:fs";
import { packagePath } from "./package.js";

/** Node's own types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer; grow(pages: number): number } } };
};

const PAGE_BYTES = 65_536;

export interface Kernel<Functions> {
  readonly functions: Functions;
  /** Its memory, grown to at least this size. Earlier views of it may then be detached. */
  memory(bytes: number): ArrayBuffer;
}

/** Loads what the build made of `NAME.wat`. Undefined where the processor or a limit on memory rules it out. */
export function loadKernel<Functions>(name: string): Kernel<Functions> | undefined {
  try {
    const { exports } = new WebAssembly.Instance(
      new WebAssembly.Module(readFileSync(packagePath("dist", `${name}.wasm`))),
    );
    return {
      functions: exports as Functions,
      memory(bytes) {
        const missing = bytes - exports.memory.buffer.byteLength;
        if (missing > 0) exports.memory.grow(Math.ceil(missing / PAGE_BYTES));
        return exports.memory.buffer;
      },
    };
  } catch {
    return undefined;
  }
}
