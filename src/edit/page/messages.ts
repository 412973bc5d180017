// The errors, warnings and notices that lie over the picture. Each can be dismissed, and comes back only if it recurs.

import { button, byId, setParagraphs } from "./dom.js";

export function createMessages() {
  const now = { errors: [] as readonly string[], warnings: [] as readonly string[], ofTool: [] as readonly string[] };
  let dismissed: string[] = [];

  return function show(changed: Partial<typeof now> = {}): void {
    const texts = [...new Set(Object.values(Object.assign(now, changed)).flat())];
    dismissed = dismissed.filter((text) => texts.includes(text));
    const messages = texts
      .filter((text) => !dismissed.includes(text))
      .map((text) => ({ text, className: now.errors.includes(text) ? "notice failed" : "notice" }));
    for (const node of setParagraphs(byId("messages"), messages)) {
      const dismiss = () => {
        dismissed.push(node.textContent ?? "");
        show();
      };
      if (node.children.length === 0) node.append(button("", "", "Dismiss", dismiss));
    }
  };
}
