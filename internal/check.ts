// Argument checks. `action` completes "Cannot …", and `name` is the argument or option at fault.

import { show } from "./show.ts";

/**
 * Throws `Cannot <action>: "<name>" must be <expected>, got <value>`: a `RangeError` where the
 * value has the type given as `rightType`, and a `TypeError` otherwise.
 */
export function refuse(
  action: string,
  name: string,
  expected: string,
  value: unknown,
  rightType?: "number" | "string",
): never {
  const actualType: string = typeof value;
  throw new (actualType === rightType ? RangeError : TypeError)(
    `Cannot ${action}: "${name}" must be ${expected}, got ${show(value)}`,
  );
}

/** Requires a string. */
export function checkString(action: string, name: string, value: unknown): void {
  if (typeof value !== "string") refuse(action, name, "a string", value);
}

/** Requires a boolean, since text such as `"false"` would count as true. */
export function checkBoolean(action: string, name: string, value: unknown): void {
  if (typeof value !== "boolean") refuse(action, name, "a boolean", value);
}

/** Requires a function. */
export function checkFunction(action: string, name: string, value: unknown): void {
  if (typeof value !== "function") refuse(action, name, "a function", value);
}

/** Requires an array. */
export function checkArray(action: string, name: string, value: unknown): void {
  if (!Array.isArray(value)) refuse(action, name, "an array", value);
}

/** Requires an object other than `null`. */
export function checkObject(action: string, name: string, value: unknown): void {
  if (typeof value !== "object" || value === null) refuse(action, name, "an object", value);
}

/** Requires a `Uint8Array`, from any realm. */
export function checkBytes(action: string, name: string, value: unknown): void {
  const tag = ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag];
  if (tag !== "Uint8Array") refuse(action, name, "a Uint8Array", value);
}

/** Requires a number other than `NaN` and the infinities. */
export function checkFinite(action: string, name: string, value: number): void {
  if (!Number.isFinite(value)) refuse(action, name, "a finite number", value, "number");
}

/** Requires an integer of at least `min`. */
export function checkCount(action: string, name: string, value: number, min: 0 | 1): void {
  if (!Number.isInteger(value) || value < min) {
    refuse(action, name, `a ${min ? "positive" : "non-negative"} integer`, value, "number");
  }
}

/** Requires an integer of at least `min`, or `Infinity` for no limit. */
export function checkLimit(action: string, name: string, value: number, min: 0 | 1): void {
  if (value !== Infinity && (!Number.isInteger(value) || value < min)) {
    const expected = `a ${min ? "positive" : "non-negative"} integer or Infinity`;
    refuse(action, name, expected, value, "number");
  }
}

/** Requires milliseconds from 0 to `Infinity`. */
export function checkDuration(action: string, name: string, value: number): void {
  if (typeof value !== "number" || !(value >= 0)) {
    refuse(action, name, "a non-negative number of milliseconds", value, "number");
  }
}

/** Requires one of a few strings or numbers. */
export function checkChoice(
  action: string,
  name: string,
  value: unknown,
  choices: readonly (string | number)[],
): void {
  if (!choices.includes(value as string)) {
    const rightType = typeof choices[0] as "number" | "string";
    refuse(action, name, `one of ${choices.map(show).join(", ")}`, value, rightType);
  }
}
