const assert = require("node:assert/strict");
const root = require("@haversack/util");

for (const name of process.argv.slice(2)) assert.ok(require(name), name);

const { ArrayUtil, AsyncUtil } = require("@haversack/util/compat/inote-util");
const guy = require("@haversack/util/compat/guy");
const guts = require("@haversack/util/compat/simple-guts")();
const rods = require("@haversack/util/compat/rods-node-util");

assert.equal(require("@haversack/util/array").chunk, root.chunk);
assert.equal(ArrayUtil.smart_join(["a", "b", "c"], ", ", " and "), "a, b and c");
assert.deepEqual(guy.obj.omit_nullish({ a: 1, b: null }), { a: 1 });
assert.deepEqual(guts.extend({}, { a: 1 }), { a: 1 });
assert.equal(rods.trim(" a "), "a");

// These two load their libraries on first use.
AsyncUtil.wait(0, async () => {
  await root.createZip("out.zip", ["require.cjs"]);
  assert.equal(await root.detectMime("out.zip", { useName: false }), "application/zip");
  if (process.features.require_module !== false) {
    assert.equal((await import("@haversack/util/errors/parse-error")).ParseError, root.ParseError);
  }
  console.log("works");
});
