// Lays the server's controls out with lil-gui. The form is built again only when its shape changes.

import { GUI } from "lil-gui";
import type { Change, Control, State } from "../protocol.js";
import { button, byId, element, setText } from "./dom.js";
import { addWidget } from "./widgets.js";

interface Row {
  readonly node: HTMLElement;
  readonly error: HTMLElement;
  readonly folders: readonly GUI[];
  show(control: Control): void;
}

const flatten = (controls: readonly Control[]): Control[] =>
  controls.flatMap((control) => [control, ...flatten(control.children ?? [])]);

export function createForm(send: (changes: readonly Change[], gesture?: string) => void) {
  const change = (one: Change, gesture?: string) => send([one], gesture);
  const container = byId("controls");
  const rows = new Map<string, Row>();
  /** Which folders the user has opened or closed, and the keys that are edited as text to give them another kind of value. */
  const [isOpen, asText] = [new Map<string, boolean>(), new Set<string>()];
  let [gui, shape, controls]: [GUI | undefined, string, readonly Control[]] = [undefined, "", []];

  const add = (control: Control, folders: readonly GUI[]): void => {
    const { key, path, label } = control;
    const parent = folders[folders.length - 1];
    const kind = asText.has(key) ? "json" : control.kind;
    const folder =
      kind === "group" ? parent.addFolder(label).open(isOpen.get(key) ?? control.isOpen === true) : undefined;
    const widget = folder
      ? undefined
      : addWidget(parent, control, kind, (value, gesture) => change({ path, value }, gesture));
    const node = folder
      ? folder.$children.appendChild(element("div", "about"))
      : (widget?.controller.domElement as HTMLElement);

    const isItem = control.removal === "item";
    const remove = button("small", isItem ? "×" : "↺", `${isItem ? "Remove" : "Reset"} ${key}`, () => change({ path }));
    const retype = button("small", "{}", `Edit ${key} as text`, () => {
      if (!asText.delete(key)) asText.add(key);
      build();
    });
    const actions = element("span", "actions");
    actions.append(...(control.allowed && control.kind !== "json" ? [retype] : []), remove);
    const allowed = kind === "json" && control.allowed ? ` Takes ${control.allowed}.` : "";
    const help = element("p", "help");
    const error = Object.assign(element("p", "error"), { role: "alert" });
    node.append(actions, help, error);
    [node.dataset.key, help.id] = [key, `help-${rows.size}`];
    for (const input of node.querySelectorAll("input, select")) input.setAttribute("aria-describedby", help.id);
    const show = (now: Control) => {
      widget?.show(now);
      const unused = now.unused ? ` It does nothing yet, because ${now.unused}.` : "";
      setText(help, (now.description + allowed + unused).replaceAll("`", ""));
      node.classList.toggle("unused", now.unused !== undefined);
      remove.hidden = now.removal === undefined;
      node.classList.toggle("explicit", now.removal === "key");
    };
    rows.set(key, { node, error, folders: folder ? [...folders, folder] : folders, show });
    if (!folder) return;

    folder.$title.addEventListener("click", () => isOpen.set(key, !folder._closed));
    for (const child of control.children ?? []) add(child, [...folders, folder]);
    if (!control.additions) return;
    const additions = folder.$children.appendChild(element("div", "additions"));
    additions.dataset.key = `${key}+`;
    for (const { label, value } of control.additions) {
      const count = control.children?.length ?? 0;
      additions.append(button("", `+ ${label}`, `Add ${label}`, () => change({ path: [...path, count], value })));
    }
  };

  const focusables = (row: Element | null | undefined) => [
    ...(row?.querySelectorAll<HTMLElement>("input, select, button") ?? []),
  ];

  const build = () => {
    const focused = document.activeElement?.closest<HTMLElement>("[data-key]");
    const [place, { scrollTop }] = [focusables(focused).indexOf(document.activeElement as HTMLElement), container];
    gui?.destroy();
    rows.clear();
    gui = new GUI({ container, injectStyles: false });
    for (const control of controls) add(control, [gui]);
    for (const control of flatten(controls)) rows.get(control.key)?.show(control);
    container.scrollTop = scrollTop;
    if (focused)
      focusables(container.querySelector(`[data-key="${CSS.escape(focused.dataset.key ?? "")}"]`))[place]?.focus();
  };

  /** Returns the problems that have no control to stand beside. */
  return function show(state: State): State["problems"] {
    const all = flatten(state.controls);
    const next = JSON.stringify(all.map(({ key, kind, label }) => [key, kind, label]));
    controls = state.controls;
    if (next === shape) for (const control of all) rows.get(control.key)?.show(control);
    else build();
    shape = next;

    const errors = new Map<Row, string>();
    const unplaced = state.problems.filter(({ key = "", message }) => {
      // The nearest control above the key takes it, unless that is a whole section.
      let near = key;
      while (near !== "" && !rows.has(near)) near = near.replace(/(^|[.[])[^.[]*$/, "");
      const row = near === "" || near === "params" ? undefined : rows.get(near);
      if (row) errors.set(row, `${errors.get(row) ?? ""}${near === key ? "" : `${key}: `}${message}\n`);
      for (const folder of row?.folders ?? []) folder.open();
      return row === undefined;
    });
    for (const row of rows.values()) setText(row.error, errors.get(row) ?? "");
    return unplaced;
  };
}
