// One row of the form: a lil-gui controller for a value.

import type { Controller, GUI } from "lil-gui";
import type { Control } from "../protocol.js";
import { newGesture } from "./connection.js";
import { element } from "./dom.js";

export interface Widget {
  readonly controller: Controller;
  show(control: Control): void;
}

/** Where a list is allowed, its brackets may be left off. */
function parsed(text: string, mayBeList: boolean): unknown {
  for (const json of mayBeList ? [text, `[${text}]`] : [text]) {
    try {
      return JSON.parse(json);
    } catch {}
  }
  return text;
}

/** A text box, and a native slider: unlike lil-gui's own, it takes the keyboard and does not limit what is typed. */
function addSlider(controller: Controller, onInput: (value: number, gesture: string) => void) {
  const slider = Object.assign(element("input", "slider"), { type: "range" });
  slider.setAttribute("aria-labelledby", controller.$name.id);
  let gesture = newGesture();
  slider.onchange = () => {
    gesture = newGesture();
  };
  slider.oninput = () => {
    controller.object[controller.property as never] = slider.value as never;
    controller.updateDisplay();
    onInput(slider.valueAsNumber, gesture);
  };
  controller.$widget.prepend(slider);
  controller.domElement.classList.add("numeric");
  return slider;
}

/** `set` gets undefined when the value is cleared. */
export function addWidget(
  gui: GUI,
  first: Control,
  kind: Control["kind"],
  set: (value: unknown, gesture?: string) => void,
): Widget {
  const isTyped = kind === "number" || kind === "text" || kind === "json";
  const shownOf = ({ value }: Control) => {
    if (kind === "flag") return value === true;
    return typeof value === "string" ? value : (JSON.stringify(value)?.replaceAll(",", ", ") ?? "");
  };
  const holder = { value: shownOf(first) };
  const controller =
    kind === "colour"
      ? gui.addColor(holder, "value")
      : kind === "choice"
        ? gui.add(holder, "value", [...(first.options ?? [])])
        : gui.add(holder, "value");
  controller.name(first.label);
  controller.$name.title = first.key;
  const input = controller.$widget.querySelector("input") as HTMLInputElement;
  const slider = kind === "number" ? addSlider(controller, set) : undefined;

  /** What is being typed is not overwritten. */
  let isTyping = false;
  let gesture = newGesture();

  if (!isTyped) {
    controller.onChange((value: unknown) => set(value, gesture));
    controller.onFinishChange(() => {
      gesture = newGesture();
    });
  } else {
    input.oninput = () => {
      isTyping = true;
    };
    input.onchange = () => {
      isTyping = false;
      if (input.value === "") set(undefined);
      else set(kind === "text" ? input.value : parsed(input.value, kind === "json"));
    };
    // lil-gui leaves the box on Enter, which would lose the keyboard's place.
    input.addEventListener("keydown", (event) => event.key === "Enter" && event.stopImmediatePropagation(), true);
    input.placeholder = first.unset ?? "";
    const names = Object.assign(element("datalist", ""), { id: `${controller.$name.id}-names` });
    names.append(...(first.options ?? []).map((name) => new Option(name)));
    if (names.children.length > 0) input.setAttribute("list", controller.$widget.appendChild(names).id);
  }

  return {
    controller,
    show(control) {
      if (!isTyping || document.activeElement !== input) holder.value = shownOf(control);
      controller.updateDisplay();
      if (!slider || !control.slider || slider.matches(":active")) return;
      const { from, to, step } = control.slider;
      // Steps count from the lower end, so that is made a whole number of them.
      Object.assign(slider, {
        min: Number((Math.ceil(from / step - 1e-9) * step).toPrecision(12)),
        max: to,
        step,
        value: control.value ?? from,
      });
    },
  };
}
