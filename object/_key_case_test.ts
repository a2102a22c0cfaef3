import assert from "node:assert/strict";
import { test } from "node:test";
import { KEY_CASES } from "../tests/types/key_cases.ts";
import { camelCaseKeys } from "./camel_case_keys.ts";
import { snakeCaseKeys } from "./snake_case_keys.ts";

test("camelCaseKeys() and snakeCaseKeys() give the keys that their types promise", () => {
  for (const [key, [camel, snake]] of Object.entries(KEY_CASES)) {
    assert.deepEqual(camelCaseKeys({ [key]: 1 }), { [camel]: 1 });
    assert.deepEqual(snakeCaseKeys({ [key]: 1 }), { [snake]: 1 });
  }
});
