// On GitHub Actions, a failing check annotates the presets' lines, and adds a table to the job's summary.

import { appendFileSync } from "node:fs";
import { resolve } from "node:path";
import { reasonOf } from "../errors.js";
import { portablePath, statOf } from "../files/paths.js";
import { isBuiltinPreset } from "../preset/paths.js";
import type { Change } from "../tasks/changes.js";
import type { Outcome } from "../tasks/task.js";
import { escapeMarkdown } from "../text/escape.js";
import { formatNumber } from "../text/numbers.js";
import { isOnGitHub, type Terminal } from "./terminal.js";

/** GitHub's limits for one step. */
const MOST_ANNOTATIONS = 10;
const SUMMARY_BYTES = 1024 * 1024;

const MOST_ROWS = 100;
const LONGEST_LINE = 300;

/** One thing that fails a check. */
export interface Finding {
  readonly name: string;
  readonly message: string;
  readonly causes?: readonly string[];
  readonly file?: string;
  readonly line?: number;
}

/** The line to annotate is that of the first changed setting or fault, or else the preset's first. */
export function placeOf({ entry, failure }: Outcome<unknown>, changes: readonly Change[] = []) {
  const { file, line } = [...changes, ...(failure?.problems ?? [])].find((place) => place.line) ?? {};
  const preset = entry.over?.preset ?? entry.sidecar ?? entry.path;
  return file ? { file, line } : { file: isBuiltinPreset(preset) ? undefined : preset, line: 1 };
}

const cut = (line: string) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line);

function annotation({ name, message, causes = [], file, line }: Finding): string {
  const escaped = (text: string, special: RegExp) => text.replace(special, encodeURIComponent);
  const place = file ? { file: portablePath(process.env.GITHUB_WORKSPACE ?? "", resolve(file)), line } : {};
  const properties = Object.entries({ ...place, title: `water-fx: ${name}` });
  const text = escaped([message, ...causes].map(cut).join("\n"), /[%\r\n]/g);
  return `::error ${properties.map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`)}::${text}`;
}

function summary(title: string, findings: readonly Finding[], room: number): string {
  // Within code, GitHub makes no link, mention or emoji of a user's text.
  const cell = (lines: readonly string[]) =>
    lines.map((line) => `<code>${escapeMarkdown(cut(line))}</code>`).join("<br>");
  const rows = findings.slice(0, MOST_ROWS).map(({ name, message, causes = [] }) => {
    return `| ${cell([name])} | ${cell([message])} | ${cell(causes)} |\n`;
  });
  for (; rows.length > 0; rows.pop()) {
    const more =
      rows.length < findings.length ? `\nThe log has ${formatNumber(findings.length - rows.length)} more.\n` : "";
    const text = `\n### ${title}\n\n| Name | Result | Cause |\n| --- | --- | --- |\n${rows.join("")}${more}\n`;
    if (Buffer.byteLength(text) <= room) return text;
  }
  return "";
}

export function tellGitHub(title: string, findings: readonly Finding[], terminal: Terminal): void {
  if (!isOnGitHub() || findings.length === 0) return;
  for (const finding of findings.slice(0, MOST_ANNOTATIONS)) terminal.workflowCommand(annotation(finding));
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, summary(title, findings, SUMMARY_BYTES - (statOf(path)?.size ?? 0)));
  } catch (error) {
    terminal.warn(`the job's summary was not written: ${reasonOf(error)}`);
  }
}
