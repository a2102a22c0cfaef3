import { JobQueue } from "@haversack/util/workqueue";
import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
import { getUnusedPort } from "@haversack/util/net";

const url = `redis://127.0.0.1:${await getUnusedPort()}`;
const queue = new JobQueue({ backend: bullmqBackend({ name: "jobs", url }) });
await queue.add("job", null).catch((error) => console.log(error.message));
await queue.close();
