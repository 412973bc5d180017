// A program written against what the library of 1.3.0 added. It must compile and print the same in every later release.

import { createHash } from "node:crypto";
import { checkPreset, EFFECT_NAMES, type EffectName, loadPreset, openAnimation, type Preset } from "water-fx";

async function frameOf(preset: Preset, frame: number): Promise<string> {
  const warnings: string[] = [];
  const animation = await openAnimation(preset, { onWarning: (message) => warnings.push(message) });
  const pixels = await animation.drawRgba(frame).finally(animation.close);
  return `${createHash("sha256").update(pixels).digest("hex").slice(0, 12)} ${warnings.length}`;
}

const added: EffectName[] = ["sea", "pixel-art"];
console.log(EFFECT_NAMES.slice(0, 9).join(), added.join());

const sea = await loadPreset("sea", { image: "files/beach.png", overrides: { width: 60, duration: 0.4 } });
console.log(sea.frames, sea.seamless, JSON.stringify(sea.params.mask), await frameOf(sea, 3));

const art = await loadPreset("pixel-art", { image: "files/cove.png" });
console.log(art.scale.join("x"), art.frames, await frameOf(art, 5));

const dry = await checkPreset({ extends: "builtin:sea", width: 40, params: { image: "builtin:checker" } });
console.log(await frameOf(dry, 1));
