/**
 * The error for a value that is well formed, but not acceptable.
 *
 * @module
 */

/** One reason why a value was refused. */
export interface ValidationIssue {
  /** What is wrong. */
  readonly message: string;
  /** The keys that lead to the part at fault; empty for the value as a whole. */
  readonly path: readonly PropertyKey[];
}

/** Details of a {@linkcode ValidationError}. */
export interface ValidationErrorOptions extends ErrorOptions {
  /** Every reason why the value was refused. */
  issues: readonly ValidationIssue[];
}

/**
 * A value is well formed, but not acceptable.
 *
 * @example
 * ```ts
 * import { ValidationError } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const issues = [{ path: ["db", "port"], message: "must be a number" }];
 * const error = new ValidationError("Invalid settings", { issues });
 * assert.equal(error.message, "Invalid settings: db.port: must be a number");
 * ```
 */
export class ValidationError extends Error {
  /** Always `"ValidationError"`. */
  override name = "ValidationError";
  /** Every reason why the value was refused. */
  readonly issues: readonly ValidationIssue[];

  /** Creates the error, with the issues appended to `message`. */
  constructor(message: string, options: ValidationErrorOptions) {
    const reasons = options.issues.map(({ path, message }) =>
      path.length > 0 ? `${path.map(String).join(".")}: ${message}` : message
    );
    super(reasons.length > 0 ? `${message}: ${reasons.join("; ")}` : message, options);
    this.issues = options.issues;
  }
}
