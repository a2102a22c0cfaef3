import assert from "node:assert/strict";
import { test } from "node:test";
import { formatBytes } from "./format_bytes.ts";

test("formatBytes() picks the unit after rounding", () => {
  assert.deepEqual(
    [0, -0, 999, 1000, 1050, 999_949, 999_950, -1500, 5n * 10n ** 12n, 2e27].map((size) =>
      formatBytes(size)
    ),
    ["0 B", "0 B", "999 B", "1 kB", "1.1 kB", "999.9 kB", "1 MB", "-1.5 kB", "5 TB", "2000 YB"],
  );
});

test("formatBytes() takes binary units and a precision", () => {
  assert.equal(formatBytes(1023, { binary: true }), "1023 B");
  assert.equal(formatBytes(2 ** 20 - 1, { binary: true }), "1 MiB");
  assert.equal(formatBytes(1005, { digits: 2 }), "1.01 kB");
  assert.equal(formatBytes(1500, { digits: 0 }), "2 kB");
});

test("formatBytes() refuses bad arguments", () => {
  assert.throws(() => formatBytes(NaN), { name: "RangeError", message: /"bytes" .* got NaN/ });
  assert.throws(() => formatBytes("1"), { name: "TypeError", message: /"bytes"/ });
  assert.throws(() => formatBytes(1, 2), { name: "TypeError", message: /"options"/ });
  assert.throws(() => formatBytes(1, { digits: -1 }), { name: "RangeError", message: /"digits"/ });
});
