// Compiles each NAME.kernel.ts, which is AssemblyScript, to dist/NAME.wasm.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compileString } from "assemblyscript/asc";

const SUFFIX = ".kernel.ts";
const OPTIONS = {
  optimizeLevel: 3,
  runtime: "stub",
  enable: ["simd"],
  noAssert: true,
  importMemory: true,
  use: ["abort="],
};

export async function buildKernels() {
  for (const file of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(SUFFIX))) {
    // Node 20 does not inline WebAssembly calls, and the decorator that asks for it is not valid TypeScript.
    const source = readFileSync(join("src", file), "utf8").replace(/^function /gm, "@inline function ");
    const { error, stderr, binary } = await compileString({ [basename(file)]: source }, OPTIONS);
    if (error) throw new Error(`${file} does not compile\n${stderr}`);
    writeFileSync(join("dist", `${basename(file, SUFFIX)}.wasm`), binary);
  }
}
