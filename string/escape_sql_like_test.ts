import assert from "node:assert/strict";
import { test } from "node:test";
import { escapeSqlLike } from "./escape_sql_like.ts";

test("escapeSqlLike() escapes wildcards and the escape character", () => {
  assert.equal(escapeSqlLike("a\\%_'b"), "a\\\\\\%\\_'b");
  assert.equal(escapeSqlLike("$5%\\", { escape: "$" }), "$$5$%\\");
});

test("escapeSqlLike() refuses an escape character that cannot work", () => {
  for (const escape of ["", "ab", "%", "_"]) {
    assert.throws(() => escapeSqlLike("a", { escape }), {
      name: "RangeError",
      message: /"escape"/,
    });
  }
  assert.throws(() => escapeSqlLike("a", "!"), { name: "TypeError", message: /"options"/ });
  assert.throws(() => escapeSqlLike(1), { name: "TypeError", message: /"text"/ });
});
