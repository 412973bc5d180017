import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const BIN = fileURLToPath(new URL("../../bin/water-fx.js", import.meta.url));

// Extra certificates and options slow every start of Node, which would flatter a ratio to `node -e 0`.
const { NODE_EXTRA_CA_CERTS: _, NODE_OPTIONS: __, ...ENV } = process.env;

export function run([program, ...args]) {
  const result = spawnSync(program, args, { env: ENV, encoding: "utf8" });
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")}\n${result.error ?? result.stderr}`);
  return result;
}

export function isInstalled(program, flag) {
  return spawnSync(program, [flag]).status === 0;
}

export function waterFx(...args) {
  return [process.execPath, BIN, "render", "--quiet", ...args.map(String)];
}

/** The same command, run by the build in another folder. */
export function withBuild(folder, [node, , ...args]) {
  return [node, join(folder, "bin", "water-fx.js"), ...args];
}

export const ms = (time) => `${Math.round(time)} ms`;
export const times = (ratio) => `${ratio.toFixed(2)}x`;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Median milliseconds of whole processes. They take turns, so that noise falls on all alike. */
export function race(rounds, ...commands) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => {
      const start = performance.now();
      run(command);
      times[index].push(performance.now() - start);
    });
  }
  return times.map(median);
}

/** On Linux, `maxRSS` would count the memory of the process that started this one. */
const REPORT_USAGE = `import fs from "node:fs";
const read = (name) => fs.readFileSync("/proc/self/" + name, "utf8");
process.on("exit", () => console.log(process.platform === "linux"
  ? [parseInt(read("status").split("VmHWM:")[1]), ...read("task/" + process.pid + "/stat").split(" ").slice(13, 15)].join()
  : process.resourceUsage().maxRSS));`;

/** A command's peak memory, and on Linux the processor time of its main thread. */
export function usageOf([node, ...args]) {
  const { stdout } = run([node, "--import", `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`, ...args]);
  const [kibibytes, user, system] = stdout.split(",").map(Number);
  return { megabytes: (kibibytes * 1024) / 1e6, mainTicks: user + system };
}

export function bytesOf(path) {
  const stats = statSync(path);
  return stats.isDirectory() ? readdirSync(path).reduce((sum, name) => sum + bytesOf(join(path, name)), 0) : stats.size;
}

export function printTable(header, rows) {
  console.log(`\n${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
