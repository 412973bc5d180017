import type { Schema } from "../schema/fields.js";
import type { Effect, PostEffect } from "./effect.js";

/** What an effect's `index.ts` exports. The exact type of `PARAMS` gives presets their type. */
interface EffectModule {
  readonly effect: Effect;
  readonly PARAMS: Schema;
}

interface PassModule extends EffectModule {
  readonly postEffect: PostEffect;
  readonly POST_PARAMS: Schema;
}

function entry<Module extends EffectModule>(summary: string, load: () => Promise<Module>) {
  return { summary, load, isPass: false as const };
}

/** For an effect that can also run as a post pass. */
function withPass<Module extends PassModule>(summary: string, load: () => Promise<Module>) {
  return { summary, load, isPass: true as const };
}

/** Effects load on demand, so that a render pays for its own alone. */
export const EFFECTS = {
  heartquake: entry("Voxel water, from Iguana's demo Heartquake", () => import("./heartquake/index.js")),
  ripple: withPass("Ripples that refract and light a picture", () => import("./ripple/index.js")),
  fluid: entry("Quake's lava, water, slime and teleporters", () => import("./fluid/index.js")),
  underwater: withPass("Quake's underwater warp", () => import("./underwater/index.js")),
  terrain: entry("Redguard's terrain waves, in software 3D", () => import("./terrain/index.js")),
  lake: entry("A lake that mirrors a picture, with wind and rain", () => import("./lake/index.js")),
  flow: withPass("Rivers and waterfalls that flow in a still photo", () => import("./flow/index.js")),
  sea: entry("A photo's own waves travel, and run up the beach", () => import("./sea/index.js")),
  "pixel-art": entry("Water in pixel art, in its own pixels and colours", () => import("./pixel-art/index.js")),
};

export type EffectName = keyof typeof EFFECTS;
export type ModuleOf<Name extends EffectName> = Awaited<ReturnType<(typeof EFFECTS)[Name]["load"]>>;
export type PostEffectName = {
  [Name in EffectName]: (typeof EFFECTS)[Name]["isPass"] extends true ? Name : never;
}[EffectName];

export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];
export const POST_EFFECT_NAMES = EFFECT_NAMES.filter((name) => EFFECTS[name].isPass) as PostEffectName[];

export async function loadEffect(name: EffectName): Promise<Effect> {
  return (await EFFECTS[name].load()).effect;
}

export async function loadPostEffect(name: PostEffectName): Promise<PostEffect> {
  return (await EFFECTS[name].load()).postEffect;
}
