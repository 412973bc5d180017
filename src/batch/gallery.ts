import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import { frameName } from "../encode/output/numbering.js";
import type { Preset } from "../preset/preset.js";
import { readOwnPage } from "../render/own-files.js";
import { escapeLink, escapeMarkdown } from "../text/escape.js";
import { listRecords, NO_WATER } from "./manifest.js";
import { existingOutputs, outputName } from "./media.js";

const NOTICE = "Written by water-fx batch --gallery. Edits will be lost.";
/** A link definition that nothing uses is a comment in both Markdown and MDX. It follows the title, where Docusaurus looks for that. */
const HEAD = `# Gallery\n\n[//]: # (${NOTICE})`;
/** Up to 1.4.0 the page began with an HTML comment, which MDX refuses. */
const OLD_HEAD = `<!-- ${NOTICE} -->\n\n# Gallery`;
const SHOWN_INLINE: readonly FormatName[] = ["gif", "webp", "apng", "png"];

/** One preset's part of the page. */
interface Section {
  /** As Markdown. */
  description?: string;
  /** Paths from the page. */
  readonly outputs: Map<FormatName, string>;
}

function sectionText(name: string, { description, outputs }: Section): string[] {
  const title = escapeMarkdown(name);
  const inline = SHOWN_INLINE.map((format) => outputs.get(format)).find(Boolean);
  return [
    `## ${title}`,
    ...(description ? [description] : []),
    ...(inline ? [`![${title}](${escapeLink(inline.replace(/\/$/, `/${frameName(0)}`))})`] : []),
    FORMAT_NAMES.flatMap((format) => {
      const output = outputs.get(format);
      return output ? [`[${format}](${escapeLink(output)})`] : [];
    }).join(" · "),
  ];
}

/** Descriptions are escaped, so a paragraph that starts with `#`, `!` or `[` is never one. */
function descriptionIn(page: string, name: string): string | undefined {
  const paragraphs = page.split("\n\n");
  const heading = paragraphs.indexOf(`## ${escapeMarkdown(name)}`);
  return heading < 0 || /^[#![]/.test(paragraphs[heading + 1] ?? "#") ? undefined : paragraphs[heading + 1];
}

/**
 * The page for some presets, and for all other recorded media that are still in the folder. It says nothing
 * that only a render could know, so every shard writes the same text.
 */
export function galleryText(
  folder: string,
  presets: readonly { readonly preset: Preset; readonly formats: readonly FormatName[] }[],
  old = "",
): string {
  const sections = new Map<string, Section>();
  const sectionOf = (name: string) => {
    const section = sections.get(name) ?? { description: descriptionIn(old, name), outputs: new Map() };
    sections.set(name, section);
    return section;
  };
  for (const { name, format } of listRecords(folder).filter(({ record }) => record && record.output !== NO_WATER)) {
    const [existing] = existingOutputs(folder, name, format);
    if (existing) sectionOf(name).outputs.set(format, existing.output);
  }
  for (const { preset, formats } of presets) {
    const section = sectionOf(preset.name);
    section.description = escapeMarkdown(preset.description ?? "");
    for (const format of formats) section.outputs.set(format, outputName(preset, format));
  }
  const sorted = [...sections].sort(([a], [b]) => (a < b ? -1 : 1));
  return `${[HEAD, ...sorted.flatMap(([name, section]) => sectionText(name, section))].join("\n\n")}\n`;
}

/** The page that is there now, if any. */
export function readGallery(path: string): string | undefined {
  return readOwnPage(path, NOTICE, "--gallery");
}

/** Whether a page shows what it should. One that differs only by the old comment still does. */
export function isGalleryCurrent(text: string, old: string | undefined): boolean {
  return text === old?.replace(OLD_HEAD, HEAD);
}
