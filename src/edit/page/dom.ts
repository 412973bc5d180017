// Text always goes in through `textContent`, so nothing in a preset can become markup.

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

export function button(className: string, text: string, label: string, onClick?: () => void): HTMLButtonElement {
  return Object.assign(element("button", className, text), {
    type: "button",
    title: label,
    ariaLabel: label,
    onclick: onClick ?? null,
  });
}
