import { escapeMarkup } from "../text/escape.js";

export interface TestCase {
  readonly name: string;
  /** The snapshot differs or is missing. */
  readonly failure?: string;
  /** The preset could not be rendered. */
  readonly error?: string;
  readonly seconds?: number;
}

/** Readers fail on a report with no test in it, so a shard with no preset reports one that passes. */
export function junitXml(given: readonly TestCase[]): string {
  const cases: readonly TestCase[] = given.length > 0 ? given : [{ name: "(no preset in this shard)" }];
  const count = (kind: "failure" | "error") => cases.filter((item) => item[kind] !== undefined).length;
  const time = cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  const totals = `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" time="${time}"`;
  const lines = cases.map(({ name, failure, error, seconds = 0 }) => {
    const open = `    <testcase classname="water-fx.snapshot" name="${escapeMarkup(name)}" time="${seconds.toFixed(3)}"`;
    const [tag, text] = failure === undefined ? ["error", error] : ["failure", failure];
    if (text === undefined) return `${open}/>`;
    return `${open}>\n      <${tag} message="${escapeMarkup(text.split("\n")[0])}">${escapeMarkup(text)}</${tag}>\n    </testcase>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="water-fx snapshot" ${totals}>`,
    ...lines,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
