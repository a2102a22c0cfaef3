import { ValidationError } from "../../errors/validation_error.ts";
import { checkFunction, checkObject, checkString, refuse } from "../../internal/check.ts";
import { show } from "../../internal/show.ts";
import { defineHidden } from "../../object/define_hidden.ts";

/** The types that every {@linkcode GuyTypes} starts with. */
export type GuyBasicType =
  | "undefined"
  | "null"
  | "boolean"
  | "number"
  | "float"
  | "integer"
  | "cardinal"
  | "bigint"
  | "string"
  | "text"
  | "nonempty_text"
  | "symbol"
  | "function"
  | "object"
  | "array"
  | "list"
  | "date"
  | "regex"
  | "map"
  | "set"
  | "error";

/** One condition of a type, met if the result is truthy. */
export type GuyTypeTest<Value, Name extends string = "constructor_cfg"> = (
  this: GuyTypes<Name>,
  value: Value,
) => unknown;

/** A check for each type, called as `check.text(value)` or as `check("text", value)`. */
export type GuyTypeChecks<Name extends string> =
  & ((type: string, value: unknown) => boolean)
  & Record<GuyBasicType | Name, (value: unknown) => boolean>;

/**
 * The `types` of an instance that brings none of its own. Modern counterpart: a Standard Schema,
 * given to `resolveOptions` in `config`.
 *
 * @typeParam Name The types that the program declares.
 */
export interface GuyTypes<Name extends string = "constructor_cfg"> {
  /**
   * Adds or replaces a type: one test, or several by description, which run in order until one
   * fails. Modern counterpart: a schema of zod, valibot or the like.
   */
  declare<Value>(
    name: string,
    spec: GuyTypeTest<Value, Name> | {
      tests: GuyTypeTest<Value, Name> | Record<string, GuyTypeTest<Value, Name>>;
    },
  ): void;
  /** Tells whether a value has a type. Modern counterpart: the schema's own check. */
  isa: GuyTypeChecks<Name>;
  /**
   * Returns `true`, or throws a `ValidationError` that names the test which failed. Modern
   * counterpart: `resolveOptions` in `config`, with a schema.
   */
  validate: GuyTypeChecks<Name>;
}

const BASIC_TYPES: Record<GuyBasicType, (value: unknown) => boolean> = {
  undefined: (value) => value === undefined,
  null: (value) => value === null,
  boolean: (value) => typeof value === "boolean",
  number: (value) => typeof value === "number" && !Number.isNaN(value),
  float: Number.isFinite,
  integer: Number.isInteger,
  cardinal: (value) => Number.isInteger(value) && (value as number) >= 0,
  bigint: (value) => typeof value === "bigint",
  string: (value) => typeof value === "string",
  text: (value) => typeof value === "string",
  nonempty_text: (value) => typeof value === "string" && value !== "",
  symbol: (value) => typeof value === "symbol",
  function: (value) => typeof value === "function",
  object: (value) => Object.prototype.toString.call(value) === "[object Object]",
  array: Array.isArray,
  list: Array.isArray,
  date: (value) => value instanceof Date,
  regex: (value) => value instanceof RegExp,
  map: (value) => value instanceof Map,
  set: (value) => value instanceof Set,
  error: (value) => value instanceof Error,
};

type Tests = [description: string, test: GuyTypeTest<unknown>][];

/** Makes a set of types that shares nothing with any other. */
export function createTypes(): GuyTypes {
  const declared = new Map<string, Tests>();
  const failedTest = (type: string, value: unknown): string | undefined => {
    const tests = declared.get(type) ??
      refuse("check a value", "type", "a declared type", type, "string");
    return tests.find(([, test]) => !test.call(types, value))?.[0];
  };
  const isa = (type: string, value: unknown): boolean => failedTest(type, value) === undefined;
  const validate = (type: string, value: unknown): boolean => {
    const failed = failedTest(type, value);
    if (failed === undefined) return true;
    const issues = [{ path: [], message: `fails the test "${failed}"` }];
    throw new ValidationError(`Cannot accept ${show(value)} as a valid ${type}`, { issues });
  };
  const declare = (name: string, spec: unknown): void => {
    declared.set(name, toTests(name, spec));
    // Defined and not assigned, since a function's `name` and `length` are read-only.
    defineHidden(isa, name, (value: unknown) => isa(name, value));
    defineHidden(validate, name, (value: unknown) => validate(name, value));
  };
  const types = { declare, isa, validate } as GuyTypes;
  for (const [name, test] of Object.entries(BASIC_TYPES)) declare(name, test);
  return types;
}

function toTests(name: string, spec: unknown): Tests {
  checkString("declare a type", "name", name);
  const given = typeof spec === "function" ? spec : (spec as { tests?: unknown } | null)?.tests;
  if (typeof given === "function") return [[name, given as GuyTypeTest<unknown>]];
  checkObject("declare a type", "tests", given);
  const tests: Tests = Object.entries(given as object);
  for (const [description, test] of tests) checkFunction("declare a type", description, test);
  return tests;
}
