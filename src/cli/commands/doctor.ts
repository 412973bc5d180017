import { FORMAT_NAMES, loadFormat } from "../../encode/formats.js";
import { reasonOf } from "../../errors.js";
import { askFfmpeg, findFfmpeg, hasEncoder, howToGetFfmpeg } from "../../ffmpeg/locate.js";
import { checkModel, megabytesOf, modelFile } from "../../model/file.js";
import { packageVersion } from "../../package.js";
import { loadSharp } from "../../pictures/sharp.js";
import { availableCores } from "../../threads/cores.js";
import { type Context, EXIT } from "../context.js";

async function describeModel(): Promise<{ model: object; line: string }> {
  try {
    const file = modelFile();
    const model = await checkModel(file).catch(() => ({ ...file, status: "damaged" }));
    const remedy = model.status === "ready" ? "" : `; \`water-fx model\` downloads it (${megabytesOf(model)} MB)`;
    return { model, line: `${model.status}: ${model.path}${remedy}` };
  } catch (error) {
    return { model: { status: "missing" }, line: `missing: ${reasonOf(error)}` };
  }
}

export async function run(_: string[], flags: { readonly ffmpeg?: string }, { terminal }: Context): Promise<number> {
  const found = findFfmpeg(flags.ffmpeg);
  const ffmpeg = found && { ...found, version: /version (\S+)/.exec(askFfmpeg(found, "-version"))?.[1] };
  const loaded = loadSharp();
  const sharp = loaded.sharp?.versions.sharp;
  const formats: Record<string, boolean> = {};
  const lines: string[] = [];
  for (const name of FORMAT_NAMES) {
    const { ffmpegEncoder } = await loadFormat(name);
    const encodingFfmpeg = ffmpegEncoder ? findFfmpeg(flags.ffmpeg, ffmpegEncoder) : undefined;
    formats[name] = !ffmpegEncoder || (encodingFfmpeg !== undefined && hasEncoder(encodingFfmpeg, ffmpegEncoder));
    const ready =
      encodingFfmpeg && encodingFfmpeg.path !== found?.path ? `ready, through ${encodingFfmpeg.path}` : "ready";
    lines.push(`${name.padEnd(9)} ${formats[name] ? ready : `needs an ffmpeg with ${ffmpegEncoder}`}`);
  }
  if (found && Object.values(formats).includes(false)) lines.push("", `For the others, ${howToGetFfmpeg()}.`);
  const facts = {
    version: packageVersion(),
    node: process.version,
    platform: `${process.platform}-${process.arch}`,
    cores: availableCores(),
  };
  const { model, line } = await describeModel();
  const text = [
    `water-fx  ${facts.version}`,
    `node      ${facts.node} on ${facts.platform}, ${facts.cores} cores`,
    `sharp     ${sharp ?? `${loaded.fault}. Until then, only PNG, BMP, PCX, TGA, WAD and built-in pictures can be read`}`,
    `ffmpeg    ${ffmpeg ? `${ffmpeg.version ?? "does not answer"}, from ${ffmpeg.source}: ${ffmpeg.path}` : `not found: ${howToGetFfmpeg()}`}`,
    `model     ${line}`,
    "",
    ...lines,
  ];
  terminal.result(
    { ok: true, ...facts, sharp: sharp ?? null, ffmpeg: ffmpeg ?? null, model, formats },
    text.join("\n"),
  );
  return EXIT.done;
}
