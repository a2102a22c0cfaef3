// Needs each dependency of the package.
import * as util from "@haversack/util";
import { RandomUtil } from "@haversack/util/compat/inote-util";
import { tomlFormat } from "@haversack/util/config/toml";
import { yamlFormat } from "@haversack/util/config/yaml";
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
assert.deepEqual(await util.glob("unzipped/*.txt"), ["unzipped/a.txt"]);
assert.equal(yamlFormat.parse("port: 80").port, 80);
assert.equal(tomlFormat.parse("port = 80").port, 80);
assert.equal(RandomUtil.seed_rng("hello.")(), 0.9282578795792454);

const queue = new util.JobQueue();
await queue.schedule("nightly", { cron: "0 3 * * *", timeZone: "UTC" }, "report");
assert.equal(new Date((await queue.schedules())[0].next).getUTCHours(), 3);
await queue.close();
