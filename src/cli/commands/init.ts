import { writeFileSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { writing } from "../../encode/output/destination.js";
import { makeFolder } from "../../encode/output/staging.js";
import { systemCode, UsageError } from "../../errors.js";
import { displayPath, portablePath } from "../../files/paths.js";
import { packagePath } from "../../package.js";
import { effectNamed } from "../../project/catalogue.js";
import { starterPreset } from "../../project/starter.js";
import { type Context, EXIT } from "../context.js";

/** A relative path stays right in other clones of a project that has water-fx among its packages. */
function schemaReference(folder: string): string {
  const schema = packagePath("docs", "preset.schema.json");
  const path = portablePath(folder, schema);
  return isAbsolute(path) ? pathToFileURL(schema).href : path.startsWith("../") ? path : `./${path}`;
}

export async function run([given, file]: string[], _: unknown, { terminal }: Context): Promise<number> {
  const effect = effectNamed(given);
  const path = resolve(file ?? `${effect}.json`);
  const text = await starterPreset(effect, schemaReference(dirname(path)));
  writing(path, () => {
    makeFolder(dirname(path));
    try {
      writeFileSync(path, text, { flag: "wx" });
    } catch (error) {
      throw systemCode(error) === "EEXIST"
        ? new UsageError(`${displayPath(path)} already exists; name another file`)
        : error;
    }
  });
  terminal.wrote(displayPath(path));
  terminal.info(`Next: water-fx render ${displayPath(path)} --watch, and water-fx list ${effect} for the parameters.`);
  terminal.result({ ok: true, path, effect });
  return EXIT.done;
}
