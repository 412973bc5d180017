import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import { group, type Schema } from "../schema/fields.js";
import { SPLASH } from "../water/waves/params.js";
import { ANYTHING, passSchemas, presetSchema } from "./schema.js";

function convert(schema: Schema): JsonSchema {
  // Rules that only code can check, such as the font's characters, are left to `validate`.
  const converted = toJsonSchema(schema, { typeMode: "input", errorMode: "ignore", definitions: { splash: SPLASH } });
  return JSON.parse(
    JSON.stringify(converted, (key, value) => (key === "marking" || key === "example" ? undefined : value)),
  );
}

/** The JSON Schema of a preset, for editors. It describes the usual spellings, not all that are forgiven. */
export async function jsonSchema(): Promise<object> {
  const { required: _, ...preset } = convert(presetSchema(ANYTHING, await passSchemas()));
  const byEffect = await Promise.all(
    EFFECT_NAMES.map(async (name) => ({
      if: { properties: { effect: { const: name } }, required: ["effect"] },
      // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
      then: { properties: convert(group({ params: (await loadEffect(name)).params })).properties },
    })),
  );
  return {
    title: "water-fx preset",
    ...preset,
    anyOf: [{ required: ["effect"] }, { required: ["extends"] }],
    allOf: byEffect,
  };
}
