import { chunk, JobQueue, loadConfig, mimeForExtension, sniffMime } from "@haversack/util";
import { readText } from "@haversack/util/fs/read-text";

async function use() {
  const queue = new JobQueue();
  await queue.schedule("nightly", { cron: "0 3 * * *", timeZone: "UTC" }, "report");
  const [{ next }] = await queue.schedules();
  await queue.close();
  let thrown;
  try {
    loadConfig();
  } catch (error) {
    thrown = error.message;
  }
  return [
    chunk([1, 2, 3], 2),
    mimeForExtension("png"),
    await sniffMime(new TextEncoder().encode("%PDF-1.7\n")),
    new Date(next).getUTCHours(),
    thrown,
    await readText("a.txt").catch((error) => error.message),
  ];
}

use().catch(String).then((result) => document.title = JSON.stringify(result));
