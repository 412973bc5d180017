import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The cores' worth of time that Linux control groups allow this process: the least of its own and of those above. */
export function cpuQuota(root = "/"): number {
  let least = Infinity;
  for (const line of read(join(root, "proc/self/cgroup")).split("\n")) {
    // The path may have colons of its own, as Kubernetes writes it.
    const [, controllers, group] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    if (group === undefined || !(controllers === "" || controllers.split(",").includes("cpu"))) continue;
    const steps = group.split("/");
    for (let depth = 1; depth <= steps.length; depth++) {
      const file = (name: string) =>
        read(join(root, "sys/fs/cgroup", controllers && "cpu", ...steps.slice(0, depth), name));
      // Version 2 has "max" for no quota, and version 1 has -1.
      const [quota, period] = controllers
        ? ["cpu.cfs_quota_us", "cpu.cfs_period_us"].map(file)
        : file("cpu.max").split(" ");
      if (Number(quota) > 0 && Number(period) > 0) least = Math.min(least, Number(quota) / Number(period));
    }
  }
  return least;
}

/** Node 20 counts the host's cores even inside a container that may use only a few. */
export function availableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota()));
}

/** The addresses that a thread may come to reserve, in bytes: for itself, and for each pixel of a frame. */
const THREAD_ADDRESSES = 400_000_000;
const PIXEL_ADDRESSES = 150;

/** How many workers fit under `ulimit -v`, beside what the main thread still needs. One too many would abort the process. */
export function roomForWorkers(pixelsPerFrame: number, root = "/"): number {
  const limit = /^Max address space +(\d+)/m.exec(read(join(root, "proc/self/limits")))?.[1];
  if (!limit) return Infinity;
  const used = 1024 * Number(/^VmSize:\s+(\d+)/m.exec(read(join(root, "proc/self/status")))?.[1] ?? 0);
  return Math.max(0, Math.floor((Number(limit) - used) / (THREAD_ADDRESSES + PIXEL_ADDRESSES * pixelsPerFrame)) - 1);
}
