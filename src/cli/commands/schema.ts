import { jsonSchema } from "../../preset/json-schema.js";
import { type Context, EXIT } from "../context.js";

export async function run(_operands: string[], _flags: unknown, { terminal }: Context): Promise<number> {
  const schema = await jsonSchema();
  terminal.result(schema, JSON.stringify(schema, null, 2));
  return EXIT.done;
}
