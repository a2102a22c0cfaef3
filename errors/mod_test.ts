import assert from "node:assert/strict";
import { test } from "node:test";
import {
  CircuitOpenError,
  HttpError,
  LimitError,
  ParseError,
  TimeoutError,
  ValidationError,
} from "./mod.ts";

test("each error class has its name, its details and a cause", () => {
  const cause = new Error("root");
  for (
    const [Class, details] of [
      [CircuitOpenError, { retryAfter: 9 }],
      [HttpError, { status: 404, url: "http://localhost/" }],
      [LimitError, { limit: 5, option: "max" }],
      [ParseError, { file: "a.json", line: 2, column: 3 }],
      [TimeoutError, { timeout: 9 }],
      [ValidationError, { issues: [] }],
    ]
  ) {
    const error = new Class("Failed", { ...details, cause });
    assert.ok(error instanceof Error);
    assert.equal(error.name, Class.name);
    assert.equal(error.cause, cause);
    for (const [key, value] of Object.entries(details)) assert.equal(error[key], value);
  }
});

test("ParseError gives the place without a file too", () => {
  assert.equal(new ParseError("Bad", { line: 1, column: 4 }).message, "Bad (line 1, column 4)");
});

test("LimitError gives advice only where an option raises the limit", () => {
  assert.equal(new LimitError("Too long", { limit: 1 }).message, "Too long");
});

test("ValidationError lists every issue", () => {
  const issues = [{ path: ["a", 0], message: "too small" }, { path: [], message: "incomplete" }];
  assert.equal(new ValidationError("Bad", { issues }).message, "Bad: a.0: too small; incomplete");
});
