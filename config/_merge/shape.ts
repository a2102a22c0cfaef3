// Standard Schema can only validate. To find the variable for a key that only the schema has, or to
// know that a flag takes no value, the schema's structure is needed too. It is read here from zod
// and valibot, and from any other library through Standard JSON Schema.

import { readPath } from "../../internal/read_path.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import type { ConfigSchema } from "../types.ts";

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
  /** `other` where the schema's own code decides, and so may take any text. */
  kind: Kind;
  /** The schemas of an object's keys or a tuple's items. */
  keys?: object | undefined;
  /** The schemas of whatever `keys` does not list. */
  rest?: readonly unknown[] | undefined;
  /** The one value that is allowed, if it is a literal or a member of an enumeration. */
  choice?: unknown;
  /** The schemas that led here, the outermost first. */
  trail: readonly Fields[];
  /** The JSON Schema in which `$ref` is looked up. */
  document?: unknown;
}

type Fields = Record<string, unknown>;

/** The types that no text can have. */
const NOT_TEXT = /^(?:never|undefined|void|nan|symbol|function|promise|map|set|file|blob)$/;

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
  if (!schema || shapes.some(({ kind }) => kind !== "other")) return shapes;
  const { jsonSchema } = schema["~standard"] as { jsonSchema?: { input(options: object): object } };
  for (const target of ["draft-07", "draft-2020-12"]) {
    try {
      const document = jsonSchema?.input({ target });
      if (document) return shapesOf(document, document);
    } catch {
      // JSON Schema cannot express every schema. Validation works all the same.
    }
  }
  return [{ kind: "other", trail: [] }];
}

/** The alternatives that a schema allows. */
export function shapesOf(schema: unknown, document?: unknown, outer: Fields[] = []): Shape[] {
  // JSON Schema may write "anything" as `true`.
  if (schema === true) return [{ kind: "other", trail: outer }];
  if (!isObject(schema) || outer.includes(schema)) return [];
  const trail = [...outer, schema];
  const node = definitionOf(schema);
  const anything: Shape[] = [{ kind: "other", trail }];
  // What a preprocessor accepts is its own affair.
  if ((node.effect as Fields | undefined)?.type === "preprocess") return anything;
  const types = typeof node.typeName === "string"
    ? [node.typeName.slice("Zod".length).toLowerCase()]
    : [node.type].flat();
  const choices = choicesOf(node, types[0]);
  if (choices) {
    return choices.map((choice) => (
      { kind: typeof choice === "string" ? "word" : kindOf(choice), choice, trail }
    ));
  }
  const inner = innerSchemas(node, types[0], document);
  const own = types.flatMap((type) => ownShape(node, type) ?? []);
  if (inner.length + own.length === 0) return NOT_TEXT.test(String(types[0])) ? [] : anything;
  return [
    ...inner.flatMap((each) => shapesOf(each, document, trail)),
    ...own.map((shape) => ({ ...shape, trail, document })),
  ];
}

/** Zod keeps what a schema allows in `def` (version 4) or `_def` (version 3), and the rest on top. */
export function definitionOf(schema: Fields): Fields {
  return (schema.def ?? schema._def ?? schema) as Fields;
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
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
function innerSchemas(node: Fields, type: unknown, document: unknown): unknown[] {
  return [
    [node.innerType, node.wrapped, node.in, node.schema, node.left, node.right],
    [node.options, node.anyOf, node.oneOf, node.allOf, node.then, node.else].flat(),
    type === "branded" ? node.type : [],
    typeof node.$ref === "string" ? referred(node.$ref, document) : [],
    // The input of valibot's lazy schemas is not known yet, so only zod's are followed.
    typeof node.getter === "function" && node.kind !== "schema" ? node.getter() : [],
  ].flat().filter((inner) => isObject(inner) || inner === true);
}

/** The part of a JSON Schema that a `$ref` names: by a pointer, an `$id` or an `$anchor`. */
function referred(reference: string, document: unknown): unknown {
  const [id = "", fragment = ""] = reference.split("#");
  const base = id ? search(document, ({ $id }) => $id === id) : document;
  if (/^[^/]/.test(fragment)) {
    return search(base, ({ $anchor, $id }) => $anchor === fragment || $id === `#${fragment}`);
  }
  // Not every library escapes a percent sign, so only what decodes is decoded.
  const pointer = fragment.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
  const keys = pointer.split("/").slice(1);
  return readPath(base, keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")));
}

function search(root: unknown, isWanted: (node: Fields) => boolean): unknown {
  const reached = new Set([root].filter(isObject));
  for (const node of reached) {
    if (isWanted(node)) return node;
    for (const child of Object.values(node)) if (isObject(child)) reached.add(child);
  }
}

function ownShape(node: Fields, type: unknown): Omit<Shape, "trail"> | undefined {
  switch (type ?? (node.properties && "object")) {
    case "object":
    case "loose_object":
    case "strict_object":
    case "object_with_rest": {
      const keys = node.shape ?? node.entries ?? node.properties;
      const rest = [
        node.rest ?? node.additionalProperties ?? node.catchall,
        ...Object.values(node.patternProperties ?? {}),
      ];
      return { kind: "object", keys: typeof keys === "function" ? keys() : keys, rest };
    }
    case "record":
      return { kind: "object", rest: [node.valueType ?? node.value] };
    case "array":
    case "tuple":
    case "loose_tuple":
    case "strict_tuple":
    case "tuple_with_rest":
      if (Array.isArray(node.items)) {
        return { kind: "array", keys: node.items, rest: [node.rest ?? node.additionalItems] };
      }
      return {
        kind: "array",
        keys: node.prefixItems as object | undefined,
        rest: [node.element ?? node.item ?? node.items ?? node.type],
      };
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
