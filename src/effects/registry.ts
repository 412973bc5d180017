import type { Effect, PostEffect } from "./effect.js";

interface Entry {
  readonly summary: string;
  /** Effects load on demand, so that a render pays for its own alone. */
  readonly load: () => Promise<{ effect: Effect }>;
}

function entry(summary: string, load: Entry["load"]): Entry {
  return { summary, load };
}

export const EFFECTS = {
  heartquake: entry("Voxel water, from Iguana's demo Heartquake", () => import("./heartquake/index.js")),
  ripple: entry("Ripples that refract and light a picture", () => import("./ripple/index.js")),
  fluid: entry("Quake's lava, water, slime and teleporters", () => import("./fluid/index.js")),
  underwater: entry("Quake's underwater warp", () => import("./underwater/index.js")),
  terrain: entry("Redguard's terrain waves, in software 3D", () => import("./terrain/index.js")),
  lake: entry("A lake that mirrors a picture, with wind and rain", () => import("./lake/index.js")),
  flow: entry("Rivers and waterfalls that flow in a still photo", () => import("./flow/index.js")),
};

const POST_EFFECTS = {
  underwater: async (): Promise<PostEffect> => (await import("./underwater/index.js")).postEffect,
  ripple: async (): Promise<PostEffect> => (await import("./ripple/index.js")).postEffect,
  flow: async (): Promise<PostEffect> => (await import("./flow/index.js")).postEffect,
};

export type EffectName = keyof typeof EFFECTS;
export type PostEffectName = keyof typeof POST_EFFECTS;

export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];
export const POST_EFFECT_NAMES = Object.keys(POST_EFFECTS) as PostEffectName[];

export async function loadEffect(name: EffectName): Promise<Effect> {
  return (await EFFECTS[name].load()).effect;
}

export function loadPostEffect(name: PostEffectName): Promise<PostEffect> {
  return POST_EFFECTS[name]();
}
