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
