import { sandbox, until } from "./index.js";

/** Runs `water-fx edit` in a folder of its own, and waits for its address. */
export async function startEditor(files, preset = "a.json", env = {}) {
  const box = sandbox(files);
  const running = box.start(`edit ${preset} --no-open`, { env });
  let printed = "";
  running.child.stdout.on("data", (text) => {
    printed += text;
  });
  await until(() => printed.includes("\n") || running.child.exitCode !== null);
  return { box, running, url: printed.trim() };
}
