// A program with config, zip and SQLite jobs, to be compiled into one executable.
import { loadConfig } from "@haversack/util/config";
import { yamlFormat } from "@haversack/util/config/yaml";
import { readText } from "@haversack/util/fs";
import { detectMime } from "@haversack/util/mime";
import { JobQueue } from "@haversack/util/workqueue";
import { sqliteBackend } from "@haversack/util/workqueue/sqlite";
import { createZip, extractZip } from "@haversack/util/zip";

const { value: config } = loadConfig({
  defaults: { file: "", archive: "a.zip" },
  formats: [yamlFormat],
});
const queue = new JobQueue({ backend: sqliteBackend({ path: "jobs.db" }) });
await queue.work({
  async archive({ file, archive }) {
    await createZip(archive, [file], { password: "secret" });
    await extractZip(archive, "copy", { password: "secret" });
    return [await detectMime(archive, { useName: false }), await readText(`copy/${file}`)];
  },
});
console.log(config.archive, ...await (await queue.add("archive", config)).result());
await queue.close();
