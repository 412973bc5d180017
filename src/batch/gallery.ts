import { isDeepStrictEqual } from "node:util";
import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import { frameName } from "../files/output/numbering.js";
import { readOwnPage } from "../render/own-files.js";
import { escapeLink, escapeMarkdown, STARTS_LIST, unescapeMarkdown } from "../text/escape.js";
import { listRecords, NO_WATER } from "./manifest.js";
import { existingOutputs, outputName, type Planned } from "./media.js";

const NOTICE = "Written by water-fx batch --gallery. Edits will be lost.";
/** A link definition that nothing uses is a comment in both Markdown and MDX. It follows the title, where Docusaurus looks for that. */
const HEAD = `# Gallery\n\n[//]: # (${NOTICE})`;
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

/** A section of a page that is there, as Markdown. */
interface Written {
  readonly title: string;
  readonly description: string | undefined;
  /** Its picture and its links. */
  readonly media: readonly string[];
}

const MEDIA = new RegExp(`^(!\\[.*\\]\\(.*\\)|\\[(${FORMAT_NAMES.join("|")})\\]\\(.*\\))$`, "s");

/** The sections of a page, however a formatter has laid it out. Undefined for a page that has anything else on it. */
function sectionsIn(page: string): Written[] | undefined {
  const [head, ...sections] = page.split(/^## /m);
  if (head.replace(/<!--.*?-->|\[\/\/\]:.*?lost\.\S/gs, "").trim() !== "# Gallery") return undefined;
  const parsed = sections.map((section) => {
    const [title, ...media] = section.trim().split(/\n\s*\n/);
    const description = MEDIA.test(media[0]) ? undefined : media.shift();
    return { title, description, media };
  });
  return parsed.every(({ media }) => media.length > 0 && media.every((line) => MEDIA.test(line))) ? parsed : undefined;
}

/** Whether a page shows what `text` does. Formatters change the comment, the escapes and the line breaks. */
export function showsTheSame(text: string, page: string): boolean {
  const shown = (markdown: string) =>
    sectionsIn(markdown)?.map(({ title, description = "", media }) => [
      ...[title, description, ...media].map(unescapeMarkdown),
      STARTS_LIST.test(description),
    ]);
  return isDeepStrictEqual(shown(text), shown(page));
}

/** Up to 1.4.0 the page began with an HTML comment, which MDX refuses. */
export function isValidMdx(page: string): boolean {
  return !page.startsWith("<!--");
}

/**
 * The page for some presets, and for all other recorded media that are still in the folder. It says nothing
 * that only a render could know, so every shard writes the same text.
 */
export function galleryText(folder: string, presets: readonly Planned[], old = ""): string {
  const sections = new Map<string, Section>();
  const descriptions = new Map(
    sectionsIn(old)?.map(({ title, description }) => [unescapeMarkdown(title), description]),
  );
  const descriptionOf = (name: string) => descriptions.get(unescapeMarkdown(escapeMarkdown(name)));
  const sectionOf = (name: string) => {
    const section = sections.get(name) ?? { description: descriptionOf(name), outputs: new Map() };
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

/** The page that is there now, if any. mdformat drops the comment, so a page is also known by its form. */
export function readGallery(path: string): string | undefined {
  const isOurs = (page: string) => page.includes(NOTICE) || sectionsIn(page) !== undefined;
  return readOwnPage(path, isOurs, "--gallery");
}
