import assert from "node:assert/strict";
import { test } from "node:test";
import * as entry from "./mod.ts";

test("rods-node-util has the same members by name, by default and for require()", () => {
  const { default: Util, "module.exports": required, ...named } = entry;
  assert.equal(required, Util);
  assert.deepEqual(Util, named);
  assert.equal(
    Object.keys(Util).sort().join(" "),
    "Stopwatch add_callback async_for_each async_for_loop comparator file_to_array " +
      "frequency_count map_to_array object_to_array object_values sort_by_key sort_by_value trim",
  );
  assert.ok(Object.isExtensible(Util) && Object.isExtensible(Util.Stopwatch));
});
