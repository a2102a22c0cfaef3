/**
 * JSON as people write it, with errors that say where and why.
 *
 * ```ts
 * import { parseJsonc, tryParseJson } from "@haversack/util/json";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseJsonc('{"retries": 3,} // for slow links'), { retries: 3 });
 * assert.equal(tryParseJson("not JSON"), undefined);
 * ```
 *
 * @module
 */

export * from "./parse_jsonc.ts";
export * from "./try_parse_json.ts";
