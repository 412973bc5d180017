import { Command, type Option } from "commander";
import { packageFacts } from "../package.js";
import type { Context } from "./context.js";
import {
  encodingOptions,
  ffmpegOption,
  frameRange,
  jobsOption,
  manyMedia,
  presetOptions,
  repeatable,
  shardOption,
  wholeNumber,
} from "./flags.js";
import type { Streams } from "./terminal.js";

/** A command's file. It gets the operands and the flags, and returns the exit status. */
export type Handler = (operands: string[], flags: never, context: Context) => Promise<number>;

/** Called with the command that was chosen, whose code is not loaded yet. */
export type Dispatch = (load: () => Promise<{ run: Handler }>, command: Command) => Promise<void>;

const PRESET = "a file, a built-in name, a photo, or - for standard input";
const PRESETS = "files, built-in names, folders or globs";
const FRAME = wholeNumber(0, Number.MAX_SAFE_INTEGER);

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  water-fx ${line}`).join("\n")}`;
}

export function createProgram(dispatch: Dispatch, { write }: Streams): Command {
  const { description, version } = packageFacts();
  const program = new Command("water-fx")
    .description(`${description}.`)
    .version(version)
    .option("--json", "print one machine-readable result on standard output")
    .option("-q, --quiet", "print only errors")
    .option("--debug", "show stack traces")
    .configureOutput({ writeOut: (text) => write(1, text), writeErr: (text) => write(2, text) })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(add --help for usage)")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "init heartquake pond.json",
        "render pond.json -o pond.gif -o frames/ -o pond.mp4",
        "snapshot pond.json",
        "batch presets --out-dir media --gallery",
        "render photo.jpg",
        "list",
      ),
    );

  const add = (name: string, summary: string, load: Parameters<Dispatch>[0], options: Option[], ...shown: string[]) => {
    const command = program
      .command(name)
      .description(summary)
      .addHelpText("after", examples(...shown));
    for (const option of options) command.addOption(option);
    return command.action(() => dispatch(load, command));
  };

  add(
    "render",
    "render one preset, or bring a photo to life; flags override the file",
    () => import("./commands/render.js"),
    [...presetOptions(), ...encodingOptions(), jobsOption("threads that draw and compress"), ffmpegOption()],
    "render heartquake",
    "render photo.jpg --size 1920xauto",
    "render ripple --image photo.jpg --size 480xauto -o photo.gif -o photo.mp4",
    "render fluid --set params.view=floor --max-size 2MB",
    "render terrain --frame 0 --scale 4 -o still.png",
  )
    .argument("<preset>", PRESET)
    .option("-o, --output <PATH>", "a file, a folder/ or f-%03d.png for a sequence, or - (repeatable)", repeatable)
    .option("--format <F>", "gif, png, mp4, apng, webp, webm or mov, where the output's name does not tell")
    .option("--frame <N>", "render only this frame, or a range such as 100-199, counting from 0", frameRange)
    .option("--clean", "remove frames left from an earlier, longer sequence")
    .option("--watch", "render again whenever the preset or its files change");

  add(
    "batch",
    "render many presets to DIR/NAME.EXT, skipping those that are current",
    () => import("./commands/batch.js"),
    [
      ...presetOptions(manyMedia()),
      ...encodingOptions(),
      jobsOption("presets at a time"),
      shardOption(),
      ffmpegOption(),
    ],
    "batch presets --out-dir media --format gif,mp4 --gallery",
    'batch "presets/*.json" --out-dir media --check --strict',
    "batch photos --out-dir media --review",
    'batch ripple-rain --image "photos/*.jpg" --out-dir media --format mp4',
  )
    .argument("<presets...>", "files, built-in names, photos, folders or globs")
    .requiredOption("--out-dir <DIR>", "where the media go")
    .option("--format <LIST>", "formats, separated by commas (default: gif, or mp4 for a photo)")
    .option("--force", "render even what is current")
    .option("--check", "write nothing, and fail if anything is stale")
    .option("--clean", "remove recorded media whose preset or picture is gone")
    .option("--strict", "these are all the presets and formats: other recorded media fail, or with --clean are removed")
    .option("--gallery", "write index.md, which shows the media")
    .option("--review", "write review.html, a grid of playing loops with their notes, doubtful ones first");

  add(
    "snapshot",
    "compare every frame with the recorded one",
    () => import("./commands/snapshot.js"),
    [jobsOption("presets at a time"), shardOption()],
    "snapshot presets --strict",
    "snapshot presets --update",
  )
    .argument("<presets...>", PRESETS)
    .option("--dir <DIR>", "where snapshots are kept (default: __snapshots__, here or where they already are)")
    .option("--strict", "these are all the presets: any other snapshot fails, or with --update is removed")
    .option("-u, --update", "accept what differs, and record what is missing")
    .option("--junit <FILE>", "write a JUnit report");

  add(
    "sheet",
    "draw a labelled contact sheet of frames or of parameter values, or a sprite sheet",
    () => import("./commands/sheet.js"),
    presetOptions(),
    "sheet heartquake -o frames.png",
    "sheet ripple --sweep params.dampingShift=3,4,6 -o damping.png",
    "sheet fluid --set params.mode=quake --size 128x128 --fps 10 --plain -o sprites.png",
  )
    .argument("<preset>", PRESET)
    .requiredOption(
      "-o, --output <FILE>",
      "the PNG to write; a sweep moves if this is a GIF, an MP4 or another animation",
    )
    .option("--sweep <KEY=A,B,C>", "a panel for each value; twice gives a grid", repeatable)
    .option("--frame <N>", "the frame that a sweep shows (default: the middle one)", FRAME)
    .option("--count <N>", "how many frames to show (default: 12)", wholeNumber(1, 256))
    .option("--guides", "draw the mask, strokes, arrows, horizon and splashes over a frame, on a labelled grid")
    .option("--plain", "a sprite sheet: every frame, with alpha, and with no labels or gaps")
    .option(
      "--gutter <N>",
      "with --plain, repeat each frame's edge N pixels outward, for filtered textures",
      wholeNumber(0, 64),
    )
    .option("--columns <N>", "panels in a row", wholeNumber(1, 256));

  add(
    "mask",
    "write a preset's mask as a PNG of its picture's size; white is water",
    () => import("./commands/mask.js"),
    [...presetOptions(), jobsOption("threads that run the model"), ffmpegOption()],
    "mask pond.json -o mask.png",
    "mask photo.jpg -o mask.png",
  )
    .argument("<preset>", PRESET)
    .requiredOption("-o, --output <FILE>", "the PNG to write");

  add(
    "preview",
    "play in the terminal, and reload on save; Space pauses, q quits",
    () => import("./commands/preview.js"),
    presetOptions(),
    "preview terrain",
  ).argument("<preset>", PRESET);

  add(
    "edit",
    "take a photo or a preset to a finished file, in the browser",
    () => import("./commands/edit.js"),
    [...presetOptions(), ffmpegOption()],
    "edit photo.jpg",
    "edit pond.json",
    "edit lake",
  )
    .argument("<preset>", "a file, a built-in name, or a picture or video to start a new preset for")
    .option("--no-open", "only print the address");

  add(
    "init",
    "start a preset; never overwrites",
    () => import("./commands/init.js"),
    [],
    "init ripple pond.json",
    "init lake-rain",
    "init photo.jpg",
  )
    .argument("<name>", "an effect to start from, a built-in preset to copy, or a photo to bring to life")
    .argument("[file]", "the file to write (default: NAME.json)");

  add(
    "list",
    "show what is built in, an effect's parameters, or a built-in preset",
    () => import("./commands/list.js"),
    [],
    "list",
    "list fluid",
    "list lake-rain",
  ).argument("[name]", "the effect or preset to show");

  add(
    "validate",
    "check presets and their files without rendering",
    () => import("./commands/validate.js"),
    [],
    "validate presets",
  ).argument("<presets...>", `${PRESETS}, or -`);

  add(
    "schema",
    "print the JSON Schema of a preset",
    () => import("./commands/schema.js"),
    [],
    "schema > preset.schema.json",
  );
  add(
    "model",
    "download the model that finds water if it is missing, check it, and print where it is",
    () => import("./commands/model.js"),
    [],
    "model",
  );
  add(
    "doctor",
    "report the ffmpeg in use, the model, and what works here",
    () => import("./commands/doctor.js"),
    [ffmpegOption()],
    "doctor",
  );
  return program;
}
