import assert from "node:assert/strict";
import { test } from "node:test";
import { constantCase } from "./constant_case.ts";

test("constantCase() joins words in upper case", () => {
  assert.equal(constantCase("maxUserIDs base64URL"), "MAX_USER_IDS_BASE64_URL");
  assert.equal(constantCase("it's straße İl e\u0301 𐐨"), "ITS_STRASSE_İL_E\u0301_𐐀");
  assert.equal(constantCase(""), "");
  assert.throws(() => constantCase(null), /^TypeError: .*"text" .* got null/);
});
