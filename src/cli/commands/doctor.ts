import { spawnSync } from "node:child_process";
import { availableCores } from "../../encode/crew.js";
import { type Ffmpeg, findFfmpeg, HOW_TO_GET_FFMPEG } from "../../encode/ffmpeg/locate.js";
import { FORMAT_NAMES, loadFormat } from "../../encode/formats.js";
import { packageVersion } from "../../package.js";
import { loadSharp } from "../../pictures/sharp.js";
import { type Context, EXIT } from "../context.js";

function examine(ffmpeg: Ffmpeg) {
  const ask = (flag: string) =>
    spawnSync(ffmpeg.path, ["-hide_banner", flag], { encoding: "utf8", timeout: 20_000 }).stdout ?? "";
  return { ...ffmpeg, version: /version (\S+)/.exec(ask("-version"))?.[1], encoders: ask("-encoders").split(/\s+/) };
}

export async function run(_: string[], flags: { readonly ffmpeg?: string }, { terminal }: Context): Promise<number> {
  const found = findFfmpeg(flags.ffmpeg);
  const { encoders = [], ...ffmpeg } = found ? examine(found) : { version: undefined, encoders: [] as string[] };
  const sharp = (await loadSharp())?.versions.sharp;
  const formats: Record<string, boolean> = {};
  const lines: string[] = [];
  for (const name of FORMAT_NAMES) {
    const { ffmpegEncoder } = await loadFormat(name);
    formats[name] = ffmpegEncoder === undefined || encoders.includes(ffmpegEncoder);
    lines.push(`${name.padEnd(9)} ${formats[name] ? "ready" : `needs an ffmpeg with ${ffmpegEncoder}`}`);
  }
  const facts = {
    version: packageVersion(),
    node: process.version,
    platform: `${process.platform}-${process.arch}`,
    cores: availableCores(),
  };
  const text = [
    `water-fx  ${facts.version}`,
    `node      ${facts.node} on ${facts.platform}, ${facts.cores} cores`,
    `sharp     ${sharp ?? "not installed, so only PNG and built-in pictures can be read"}`,
    `ffmpeg    ${found ? `${ffmpeg.version ?? "does not answer"}, from ${found.source}: ${found.path}` : `not found: ${HOW_TO_GET_FFMPEG}`}`,
    "",
    ...lines,
  ];
  terminal.result(
    { ok: true, ...facts, sharp: sharp ?? null, ffmpeg: found ? ffmpeg : null, formats },
    text.join("\n"),
  );
  return EXIT.done;
}
