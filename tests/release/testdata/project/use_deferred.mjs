// Needs each module that Deno loads late, and each dependency that the root reaches at once.
import * as util from "@haversack/util";
import assert from "node:assert/strict";

const text = "a".repeat(2e7);
await util.writeFileAtomic("a.txt", text);
await util.createZip("a.zip", ["a.txt"]);
await util.extractZip("a.zip", "unzipped", { overwrite: true });
assert.equal(await util.hashFile("unzipped/a.txt"), util.hashFileSync("a.txt"));
assert.equal((await util.captureOutput(() => console.log("a"))).stdout, "a\n");
assert.equal(await util.detectMime("a.zip", { useName: false }), "application/zip");
assert.ok(await util.getUnusedPort({ host: "127.0.0.1" }) > 0);
assert.ok(util.satisfiesVersion("1.2.3", "^1.0.0"));
assert.equal(util.createLocalizer({ en: { id: "No. %03d" } }, "en")("id", 7), "No. 007");
assert.equal(util.mimeForExtension("png"), "image/png");
for (const version of [1, 4, 7]) {
  const id = util.generateUuid({ version });
  assert.ok(util.isUuid(id) && id[14] === `${version}`, id);
}
