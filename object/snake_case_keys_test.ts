import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { snakeCaseKeys } from "./snake_case_keys.ts";

test("snakeCaseKeys() renames at every depth, and refuses to lose a value", () => {
  assert.deepEqual(snakeCaseKeys({ userIDs: [{ line1: 1, __typeName: 2 }] }), {
    user_ids: [{ line1: 1, __type_name: 2 }],
  });
  assert.throws(
    () => snakeCaseKeys({ aB: 1, a_b: 2 }),
    /^TypeError: Cannot convert keys to snake case/,
  );
});

test("snakeCaseKeys() agrees with es-toolkit", () => {
  const key = fc.constantFrom("userId", "FirstName", "zip-code", "XMLHttp", "éÀa", "done");
  fc.assert(
    fc.property(
      fc.anything({ key }),
      (value) => assert.deepEqual(snakeCaseKeys(value), toolkit.toSnakeCaseKeys(value)),
    ),
  );
});
