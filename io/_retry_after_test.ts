import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";
import { retryAfter } from "./_retry_after.ts";

test("retryAfter() reads seconds, and nothing from what is no date", () => {
  const waits = ["2", "0.5", "-1", "soon", "Sun, 06 Nov 1994 08:49:38 GMT"]
    .map((text) => retryAfter(new Headers({ "retry-after": text })));
  assert.deepEqual(waits, [2000, 500, undefined, undefined, 0]);
});

test("retryAfter() reads each of HTTP's date forms as GMT, in both headers", async () => {
  const { stdout, stderr } = await runScript(
    `import { retryAfter } from "@/io/_retry_after.ts";
    const forms = (s) => [
      "Sun, 06 Nov 2050 08:49:" + s + " GMT",
      "Sunday, 06-Nov-50 08:49:" + s + " GMT",
      "Sun Nov  6 08:49:" + s + " 2050",
    ];
    for (const date of forms(37)) {
      for (const at of forms(38)) console.log(retryAfter(new Headers({ date, "retry-after": at })));
    }`,
    { env: { TZ: "Asia/Tokyo", NO_COLOR: "1" } },
  );
  assert.equal(stdout + stderr, "1000\n".repeat(9));
});
