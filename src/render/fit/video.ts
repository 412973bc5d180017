// Fits an MP4, a WebM or a WebP to a size. The logarithm of the size falls nearly in step with the loss, so each encoding
// tells where to try next, and the second or third is close as a rule.

import { readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Clip, LossScale } from "../../encode/format.js";
import { RenderError, type Warn } from "../../errors.js";
import { stageIn } from "../../files/output/staging.js";
import { logarithm } from "../../maths/power.js";
import { clamp } from "../../maths/scalar.js";
import { formatBytes } from "../../text/numbers.js";
import type { Trial } from "./size-estimate.js";
import type { Fitted, SizeLimit } from "./size-limit.js";

/** As shares of the limit: what is aimed at, and what is close enough. */
const AIM = 0.92;
const CLOSE_ENOUGH = 0.8;
/** Once something fits, there are no more encodings than this. */
const MOST_TRIALS = 6;
/** A larger result is not kept in memory, and so is encoded again. */
const MOST_KEPT_BYTES = 200_000_000;
/** Sound gets this share of the limit, within these bits a second. */
const SOUND_SHARE = 0.2;
const LEAST_SOUND_RATE = 12_000;
const MOST_SOUND_RATE = 96_000;
/** Where even the least sound takes more than this share, the user is told how to leave it out. */
const NOTABLE_SOUND_SHARE = 0.25;

interface Result extends Fitted {
  readonly loss: number;
  readonly size: number;
}

async function encode(clip: Clip, loss: number, { format, context, feed }: Trial): Promise<Result> {
  const scratch = stageIn(tmpdir());
  const encoder = format.open(clip, { write() {}, scratchFile: () => scratch.path }, context);
  try {
    await feed(clip, encoder);
    const { size } = statSync(scratch.path);
    return { clip, loss, size, encoded: size <= MOST_KEPT_BYTES ? [readFileSync(scratch.path)] : undefined };
  } finally {
    await encoder.stop?.();
    scratch.remove();
  }
}

const log2 = (value: number) => logarithm(value) / Math.LN2;

/** The loss at which the picture should take `goal` bytes, going by the last two results. */
function nextLoss(results: readonly Result[], goal: number, soundBytes: number, { halving, step }: LossScale): number {
  const level = ({ size }: Result) => log2(Math.max(size - soundBytes, size / 10));
  const last = results[results.length - 1];
  // A lossless result says little of the slope between lossy ones.
  const before = results.slice(0, -1).findLast(({ loss }) => loss >= 0);
  const measured = before && (last.loss - before.loss) / (level(before) - level(last));
  const perHalving = measured && measured > 0 ? clamp(measured, halving / 3, halving * 4) : halving;
  return step * Math.round((last.loss + perHalving * (level(last) - log2(goal))) / step);
}

function describe(original: Clip, fitted: Clip): string {
  return fitted.quality === original.quality ? `crf ${fitted.crf}` : `quality ${fitted.quality}`;
}

/** `warn` is told what was given up. */
export async function fitVideo(
  clip: Clip,
  scale: LossScale,
  limit: SizeLimit,
  trial: Trial,
  warn: Warn,
): Promise<Fitted> {
  const { bytes } = limit;
  const results = [await encode(clip, scale.lossOf(clip), trial)];
  if (results[0].size <= bytes) return results[0];

  const seconds = clip.frames / clip.fps;
  const soundRate =
    trial.context.sound && Math.round(clamp((8 * SOUND_SHARE * bytes) / seconds, LEAST_SOUND_RATE, MOST_SOUND_RATE));
  const soundBytes = ((soundRate ?? 0) * seconds) / 8;
  const goal = Math.max(AIM * bytes - soundBytes, bytes / 10);
  let best: Result | undefined;
  // The losses that are still worth trying.
  let least = Math.min(scale.most, Math.max(0, results[0].loss + scale.step));
  let most = scale.most;
  while (least <= most && !(best && (best.size >= CLOSE_ENOUGH * bytes || results.length >= MOST_TRIALS))) {
    const loss = clamp(nextLoss(results, goal, soundBytes, scale), least, most);
    const result = await encode({ ...clip, ...scale.settingFor(loss), soundRate }, loss, trial);
    results.push(result);
    if (result.size > bytes) least = loss + scale.step;
    else {
      best = result;
      most = loss - scale.step;
    }
  }
  const soundShare = soundBytes / bytes;
  const taken = soundShare < 1 ? `${Math.round(100 * soundShare)}% of the limit` : "more than the limit";
  const advice = soundShare > NOTABLE_SOUND_SHARE ? `; sound takes ${taken}, so set audio=false to leave it out` : "";
  if (best) {
    warn(`to fit ${formatBytes(bytes)} it gave up quality (${describe(clip, best.clip)})${advice}`);
    return best;
  }
  const smallest = results.reduce((a, b) => (b.size <= a.size ? b : a));
  const fault = `it cannot fit in ${formatBytes(bytes)}: at the lowest quality it is still ${formatBytes(smallest.size)}; use fewer frames, a smaller size, or a larger limit${advice}`;
  if (limit.isStrict) throw new RenderError(`${limit.file}: ${fault}`);
  warn(fault);
  return { ...smallest, overLimit: `${limit.file}: ${fault}` };
}
