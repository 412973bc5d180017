// Loads the kernels: the `NAME.kernel.ts` files, which are AssemblyScript, and which the build compiles to WebAssembly.
// Each has a plain version in TypeScript that gives the very same result, and is used where the kernel cannot run.

import { readFileSync } from "node:fs";
import { packagePath } from "./package.js";

/** Node's own types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Record<string, { value?: unknown }> };
};

const PAGE_BYTES = 65_536;
/** Free bytes round each array, since a kernel's last vector may reach past the end. */
const GAP_BYTES = 64;

interface ArrayType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): ArrayBufferView;
}

/** The type and the length of each array that a kernel works on. */
type ArraySizes = Record<string, readonly [ArrayType, number]>;
type Arrays<L extends ArraySizes> = {
  readonly [Name in keyof L]: L[Name][0] extends { prototype: infer A } ? A : never;
};

/** A kernel's arrays and functions. A variable that it exports under an array's name holds that array's address. */
export type Kernel<Functions, L extends ArraySizes> = Arrays<L> & {
  readonly run: Functions;
  /** Sets other variables that it exports. */
  set(variables: Readonly<Record<string, number | boolean>>): void;
};

const modules = new Map<string, object>();

/** `WATER_FX_KERNELS=off` leaves all the work to the plain versions. */
function instantiate(name: string, bytes: number) {
  if (process.env.WATER_FX_KERNELS === "off") return undefined;
  try {
    const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(packagePath("dist", `${name}.wasm`)));
    modules.set(name, module);
    // Memory never grows, since that detaches a buffer, after which V8 checks every typed array access in the process.
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    return { run: new WebAssembly.Instance(module, { env: { memory } }).exports, buffer: memory.buffer };
  } catch {
    return undefined;
  }
}

/** Returns a function that starts the kernel with memory of its own, unless the processor or a limit rules that out. */
export function kernelNamed<Functions>(name: string) {
  return <L extends ArraySizes>(layout: L): Kernel<Functions, L> | undefined => {
    let end = GAP_BYTES;
    const places = Object.entries(layout).map(([key, [type, length]]) => {
      const start = end;
      end += GAP_BYTES * (1 + Math.ceil((length * type.BYTES_PER_ELEMENT) / GAP_BYTES));
      return { key, type, start, length };
    });
    const instance = instantiate(name, end);
    if (!instance) return undefined;
    const { run, buffer } = instance;
    const arrays = places.map(({ key, type, start, length }) => [key, new type(buffer, start, length)]);
    const set = (variables: object) => {
      for (const [key, value] of Object.entries(variables)) run[key].value = value;
    };
    for (const { key, start } of places) if (key in run) set({ [key]: start });
    return { ...Object.fromEntries(arrays), run, set };
  };
}

/** The same arrays in ordinary memory. */
export function plainArrays<L extends ArraySizes>(layout: L): Arrays<L> {
  const arrays = Object.entries(layout).map(([key, [type, length]]) => [
    key,
    new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length),
  ]);
  return Object.fromEntries(arrays);
}
