import { readFileSync } from "node:fs";
import { loadPreset } from "../../index.js";
import { catalogue, describeEffect, effectOrPreset } from "../../preset/catalogue.js";
import type { KeyReference } from "../../schema/reference.js";
import { type Context, EXIT } from "../context.js";

function section(title: string, items: readonly { name: string; description: string }[]): string {
  const width = Math.max(...items.map(({ name }) => name.length));
  return [title, ...items.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`)].join("\n");
}

function keySection(title: string, keys: readonly KeyReference[]): string {
  const entries = keys.map(({ key, default: fallback, unset, allowed, keyframes, description }) => {
    const usual = unset === "required" ? unset : `default: ${unset ?? JSON.stringify(fallback)}`;
    return `  ${key}  (${usual})\n      ${description}\n      Allowed: ${allowed}.${keyframes ? " Takes keyframes." : ""}`;
  });
  return [title, ...entries].join("\n");
}

export async function run([given]: string[], _: unknown, { terminal }: Context): Promise<number> {
  const subject = given === undefined ? undefined : effectOrPreset(given);
  if (!subject) {
    const all = await catalogue();
    const sections = Object.entries(all).map(([title, items]) =>
      section(title[0].toUpperCase() + title.slice(1), items),
    );
    terminal.result({ ok: true, ...all }, sections.join("\n\n"));
  } else if ("effect" in subject) {
    const about = await describeEffect(subject.effect);
    const splashes = Object.entries(about.splashes).map(([type, keys]) =>
      keySection(`Splashes of type "${type}"`, keys),
    );
    const sections = [`${about.name}: ${about.description}`, keySection("Parameters", about.params), ...splashes];
    terminal.result({ ok: true, ...about }, sections.join("\n\n"));
  } else {
    const { name, description, effect } = await loadPreset(subject.presetPath);
    const text = readFileSync(subject.presetPath, "utf8").replace(/^ *"\$schema".*\n/m, "");
    terminal.result({ ok: true, name, description, effect, preset: JSON.parse(text) }, text.trimEnd());
  }
  return EXIT.done;
}
