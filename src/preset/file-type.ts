// The type of a preset as a file or a program writes it. It is derived from the same declarations as the checks are.

import type { InferInput } from "valibot";
import type { EffectName, ModuleOf, PostEffectName } from "../effects/registry.js";
import type { Schema } from "../schema/fields.js";
import type { CLIP_KEYS, passSchema, presetSchema } from "./schema.js";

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

type CommonKeys = Omit<
  Written<ReturnType<typeof presetSchema>>,
  "effect" | "params" | "keyframes" | "post" | "panels"
> & {
  readonly post?: readonly Pass[];
};

type ParamsOf<Name extends EffectName> = WithParams<Written<ModuleOf<Name>["PARAMS"]>>;

/** What only extends another preset may have the parameters of any one effect. */
type WithEffect<Effect extends EffectName> = {
  [Name in Effect]: ParamsOf<Name> &
    ({ readonly effect: Name } | { readonly effect?: undefined; readonly extends: string });
}[Effect];

type Panels<Kind> = readonly (Omit<CommonKeys, (typeof CLIP_KEYS)[number]> & { readonly label?: string } & Kind)[];

type Inheriting<Name extends EffectName> = ParamsOf<Name> & {
  readonly effect?: undefined;
  readonly extends?: undefined;
};

export type PresetFile<Effect extends EffectName = EffectName> = CommonKeys &
  (
    | {
        [Name in Effect]: WithEffect<Name> & { readonly panels?: Panels<Inheriting<Name> | WithEffect<EffectName>> };
      }[Effect]
    | { readonly effect?: undefined; readonly params?: undefined; readonly panels: Panels<WithEffect<EffectName>> }
  );
