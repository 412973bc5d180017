import type { Effect, PostEffect } from "./effect.js";

interface Entry {
  readonly summary: string;
  /** Effects load on demand, so that a render pays for its own alone. */
  readonly load: () => Promise<{ effect: Effect }>;
}

export const EFFECTS = {
  heartquake: { summary: "Voxel water, from Iguana's demo Heartquake", load: () => import("./heartquake/index.js") },
  ripple: { summary: "Ripples that refract and light a picture", load: () => import("./ripple/index.js") },
  fluid: { summary: "Quake's lava, water, slime and teleporters", load: () => import("./fluid/index.js") },
  underwater: { summary: "Quake's underwater warp", load: () => import("./underwater/index.js") },
  terrain: { summary: "Redguard's terrain waves, in software 3D", load: () => import("./terrain/index.js") },
} as const satisfies Record<string, Entry>;

const POST_EFFECTS = {
  underwater: () => import("./underwater/index.js"),
} as const satisfies Record<string, () => Promise<{ postEffect: PostEffect }>>;

export type EffectName = keyof typeof EFFECTS;
export type PostEffectName = keyof typeof POST_EFFECTS;

export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];
export const POST_EFFECT_NAMES = Object.keys(POST_EFFECTS) as PostEffectName[];

export async function loadEffect(name: EffectName): Promise<Effect> {
  return (await EFFECTS[name].load()).effect;
}

export async function loadPostEffect(name: PostEffectName): Promise<PostEffect> {
  return (await POST_EFFECTS[name]()).postEffect;
}
