import * as root from "@haversack/util";
import guts from "@haversack/util/compat/simple-guts";
import assert from "node:assert/strict";
import process from "node:process";

for (const name of process.argv.slice(2)) {
  const entry = await import(name);
  if (name.includes("/compat/")) continue;
  const isTopic = name.split("/").length <= 3;
  for (const [key, value] of Object.entries(entry)) {
    // A function without state may be a copy where its file is imported alone. A class never is.
    if (isTopic || (key in root && /^[A-Z][a-z]/.test(key))) assert.equal(root[key], value, key);
  }
}
assert.deepEqual(await root.mapConcurrent(root.chunk([1, 2, 3], 2), (x) => x.length), [2, 1]);
assert.ok(root.satisfiesVersion("1.2.3", "^1.0.0") && root.isUuid(root.generateUuid()));
assert.deepEqual(guts().extend({}, { a: 1 }), { a: 1 });
console.log("works");
