import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import { group, type Schema } from "../schema/fields.js";
import { SPLASH } from "../water/waves/params.js";
import { ANYTHING, CLIP_KEYS, LABEL, passSchemas, presetSchema } from "./schema.js";

function convert(schema: Schema): JsonSchema {
  // Rules that only code can check, such as the font's characters, are left to `validate`.
  const converted = toJsonSchema(schema, { typeMode: "input", errorMode: "ignore", definitions: { splash: SPLASH } });
  return JSON.parse(
    JSON.stringify(converted, (key, value) => (key === "marking" || key === "example" ? undefined : value)),
  );
}

/** The JSON Schema of a preset, for editors. It describes the usual spellings, not all that are forgiven. */
export async function jsonSchema(): Promise<object> {
  const { required: _, properties = {}, ...preset } = convert(presetSchema(ANYTHING, await passSchemas()));
  const when = (condition: object, consequence: object) =>
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    ({ if: condition, then: consequence });
  const hasAny = (...keys: string[]) => ({ anyOf: keys.map((key) => ({ required: [key] })) });
  const isEffect = (name: string) => ({ properties: { effect: { const: name } }, required: ["effect"] });
  const byEffect = await Promise.all(
    EFFECT_NAMES.map(async (name) =>
      when(isEffect(name), { properties: convert(group({ params: (await loadEffect(name)).params })).properties }),
    ),
  );

  const inPanels = Object.keys(properties).filter((key) => !CLIP_KEYS.some((clipKey) => clipKey === key));
  const panel = {
    type: "object",
    properties: {
      ...convert(group({ label: LABEL })).properties,
      ...Object.fromEntries(inPanels.map((key) => [key, { $ref: `#/properties/${key}` }])),
    },
    additionalProperties: false,
    allOf: byEffect.map((_, index) => ({ $ref: `#/allOf/${index}` })),
  };
  // A panel with no effect of its own has the parameters of the figure's.
  const inherited = EFFECT_NAMES.map((name, index) => {
    const items = when({ not: hasAny("effect", "extends") }, { $ref: `#/allOf/${index}/then` });
    return when(isEffect(name), { properties: { panels: { items } } });
  });
  return {
    title: "water-fx preset",
    ...preset,
    properties: { ...properties, panels: { ...(properties.panels as object), items: panel } },
    ...hasAny("effect", "extends", "panels"),
    allOf: [...byEffect, ...inherited],
  };
}
