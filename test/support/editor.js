import { sandbox, until } from "./index.js";

/** Runs `water-fx edit` in a folder of its own, and waits for its address. */
export function startEditor(files, preset = "a.json", env = {}) {
  return startEditorIn(sandbox(files), preset, env);
}

export async function startEditorIn(box, preset, env) {
  const running = box.start(`edit ${preset} --no-open`, { env });
  let printed = "";
  running.child.stdout.on("data", (text) => {
    printed += text;
  });
  await until(() => printed.includes("\n") || running.child.exitCode !== null);
  return { box, running, url: printed.trim() };
}

/** What the page does, over HTTP. Commands resolve to the answer's status. */
export function clientOf(url) {
  const post = async (path, body) =>
    (await fetch(url + path, { method: "POST", body, headers: { origin: new URL(url).origin } })).status;
  const send = (command, document = "") => post(`command${document && `/${document}`}`, JSON.stringify(command));
  const state = async () => (await fetch(`${url}state`)).json();
  return {
    send,
    state,
    drop: (name, bytes, use = "") => post(`picture/${encodeURIComponent(name)}/${use}`, bytes),
    set: (key, value) => send({ changes: [{ path: key.split("."), value }] }),
    /** Adds a stroke to the mask, as the page does: it sends the whole mask. */
    async draw(kind, stroke) {
      const { mask } = (await state()).values.params;
      const now = mask || { method: "model" };
      return send({
        changes: [{ path: ["params", "mask"], value: { ...now, [kind]: [...(now[kind] ?? []), stroke] } }],
      });
    },
  };
}
