const LINE_WIDTH = 100;

/** JSON on one line, with spaces as a person would type them. */
export function inlineJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${inlineJson(item)}`);
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}

/** JSON that breaks a list or an object over lines only where it is long. `indent` is that of its first line. */
export function formatJson(value: unknown, indent = "", step = "  "): string {
  const inline = inlineJson(value);
  if (typeof value !== "object" || value === null || indent.length + inline.length <= LINE_WIDTH) return inline;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) =>
      `${indent}${step}${isList ? "" : `${JSON.stringify(key)}: `}${formatJson(item, indent + step, step)}`,
  );
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}
