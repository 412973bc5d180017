// The type of a preset as a file or a program writes it. It is derived from the same declarations as the checks are.

import type { InferInput } from "valibot";
import type { EffectName, ModuleOf, PostEffectName } from "../effects/registry.js";
import type { Schema } from "../schema/fields.js";
import type { passSchema, presetSchema } from "./schema.js";

/** So that a preset may be written `as const`. */
type DeepReadonly<T> = T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> } : T;

type Written<S> = S extends Schema ? DeepReadonly<InferInput<S>> : never;

type Track = NonNullable<Written<ReturnType<typeof passSchema>>["keyframes"]>[string];

/** A key of `params`, or a path that starts with one, such as `light.strength` or `splashes[0].x`. */
type KeyPath<Params> = `${Extract<keyof Params, string>}${"" | `.${string}` | `[${string}`}`;

interface WithParams<Params> {
  readonly params?: Params;
  readonly keyframes?: { readonly [Key in KeyPath<Params>]?: Track };
}

type Pass = {
  [Name in PostEffectName]: { readonly effect: Name } & WithParams<Written<ModuleOf<Name>["POST_PARAMS"]>>;
}[PostEffectName];

type CommonKeys = Omit<Written<ReturnType<typeof presetSchema>>, "effect" | "params" | "keyframes" | "post">;

/** A preset that only extends another may have the parameters of any one effect. */
export type PresetFile<Effect extends EffectName = EffectName> = {
  [Name in Effect]: CommonKeys & { readonly post?: readonly Pass[] } & WithParams<Written<ModuleOf<Name>["PARAMS"]>> &
    ({ readonly effect: Name } | { readonly effect?: undefined; readonly extends: string });
}[Effect];
