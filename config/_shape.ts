// Standard Schema can only validate. To find the variable for a key that only the schema has, or to
// know that a flag takes no value, the schema's structure is needed too. It is read here from zod
// and valibot, and from any other library through Standard JSON Schema.

import { isPlainObject } from "../object/is_plain_object.ts";
import type { ConfigSchema } from "./types.ts";

/** The types that text can become, in the order of trying. A `word` is one of a few strings. */
export const KINDS = [
  "number",
  "bigint",
  "boolean",
  "date",
  "url",
  "object",
  "array",
  "string",
  "null",
  "word",
] as const;

/** The type of a setting. `other` is one that cannot be written as text, such as a function. */
export type Kind = typeof KINDS[number] | "other";

/** One alternative that a schema allows at some place. The places below it are still unread. */
export interface Shape {
  kind: Kind;
  /** The schemas of an object's keys or a tuple's items. */
  keys?: object | undefined;
  /** The schema of an array's items or a record's values. */
  rest?: unknown;
}

type Fields = Record<string, unknown>;

/** The kind of a value. */
export function kindOf(value: unknown): Kind {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (value instanceof Date) return "date";
  if (value instanceof URL) return "url";
  if (typeof value === "object") return isPlainObject(value) ? "object" : "other";
  return KINDS.find((kind) => kind === typeof value) ?? "other";
}

/** The alternatives for the settings as a whole. */
export function rootShapes(schema: ConfigSchema | undefined): Shape[] {
  const shapes = shapesOf(schema);
  if (!schema || shapes.length > 0) return shapes;
  const { jsonSchema } = schema["~standard"] as { jsonSchema?: { input(options: object): object } };
  try {
    return shapesOf(jsonSchema?.input({ target: "draft-07" }));
  } catch {
    // JSON Schema cannot express every schema. Validation works all the same.
    return [];
  }
}

/** The alternatives that a schema allows; none where it does not say. */
export function shapesOf(schema: unknown, seen = new Set<unknown>()): Shape[] {
  if (typeof schema !== "object" || schema === null || seen.has(schema)) return [];
  seen.add(schema);
  // Zod keeps the description in `def` (version 4) or `_def` (version 3). The rest keep it on top.
  const { def, _def } = schema as Fields;
  const node = (def ?? _def ?? schema) as Fields;
  // What a preprocessor accepts is its own affair.
  if ((node.effect as Fields | undefined)?.type === "preprocess") return [];
  const types = typeof node.typeName === "string"
    ? [node.typeName.slice("Zod".length).toLowerCase()]
    : [node.type].flat();
  const choices = choicesOf(node, types[0]);
  if (choices) {
    return choices.map((choice) => ({
      kind: typeof choice === "string" ? "word" : kindOf(choice),
    }));
  }
  return [
    ...innerSchemas(node).flatMap((inner) => shapesOf(inner, seen)),
    ...types.flatMap((type) => ownShape(node, type) ?? []),
  ];
}

/** The values of a literal or an enumeration. */
function choicesOf(node: Fields, type: unknown): unknown[] | undefined {
  if ("const" in node) return [node.const];
  if (Array.isArray(node.enum)) return node.enum;
  if (type !== "literal" && type !== "enum" && type !== "picklist") return undefined;
  const values = node.options ?? node.values ?? node.entries ?? [node.literal ?? node.value];
  return Object.values(values as object);
}

/** What a union, an intersection or a wrapper such as `optional` is made of. */
function innerSchemas(node: Fields): unknown[] {
  return [
    [node.innerType, node.wrapped, node.in, node.schema, node.left, node.right],
    [node.options, node.anyOf, node.oneOf, node.allOf].flat(),
    // The input of valibot's lazy schemas is not known yet, so only zod's are followed.
    typeof node.getter === "function" && node.kind !== "schema" ? node.getter() : [],
  ].flat();
}

function ownShape(node: Fields, type: unknown): Shape | undefined {
  switch (type) {
    case "object":
    case "loose_object":
    case "strict_object":
    case "object_with_rest": {
      const keys = node.shape ?? node.entries ?? node.properties;
      const rest = node.rest ?? node.additionalProperties ?? node.catchall;
      return { kind: "object", keys: typeof keys === "function" ? keys() : keys, rest };
    }
    case "record":
      return { kind: "object", rest: node.valueType ?? node.value };
    case "array":
    case "tuple":
    case "strict_tuple":
      return Array.isArray(node.items)
        ? { kind: "array", keys: node.items }
        : { kind: "array", rest: node.element ?? node.item ?? node.items ?? node.type };
    case "integer":
      return { kind: "number" };
    case "nullable":
    case "nullish":
      return { kind: "null" };
    default: {
      const kind = KINDS.find((kind) => kind === type);
      return kind && { kind };
    }
  }
}
