// The --dashboard mode of jobs.ts: two queues of sample jobs, and a server for their dashboard.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { sleep } from "../async/mod.ts";
import { randomInt } from "../random/mod.ts";
import { jobDashboard } from "../workqueue/dashboard.ts";
import { JobQueue, steps } from "../workqueue/mod.ts";

interface MailJobs {
  sendReceipt: { payload: { order: number; to: string }; result: string };
  pollOrders: { payload: void; result: void };
}

interface ExportJobs {
  exportOrders: { payload: { parts: number }; result: string };
  exportPart: { payload: { part: number }; result: string };
}

async function startMail(): Promise<JobQueue<MailJobs>> {
  const queue = new JobQueue<MailJobs>();
  let order = 1000;
  await queue.work({
    async sendReceipt({ order, to }, { signal }) {
      await sleep(randomInt(50, 900), { signal });
      if (order % 7 !== 0) return `Sent to ${to}`;
      const cause = Object.assign(new Error("550 Mailbox unavailable"), { code: "EENVELOPE" });
      throw new Error(`Cannot send the receipt to ${to}`, { cause });
    },
    // This one keeps the sample going.
    async pollOrders() {
      for (let left = randomInt(1, 9); left > 0; left--) {
        const payload = { order: ++order, to: `customer${order}@example.com` };
        await queue.add("sendReceipt", payload, { attempts: 2, retryDelay: 4000 });
      }
    },
  }, { concurrency: 3 });
  await queue.schedule("new orders", { every: 1000 }, "pollOrders");
  return queue;
}

async function startExports(): Promise<JobQueue<ExportJobs>> {
  const queue = new JobQueue<ExportJobs>();
  await queue.work({
    async exportOrders({ parts }, context) {
      const flow = steps(context);
      const folder = await flow.run("make folder", () => `exports/${Date.now()}`);
      const files = await flow.children(
        "export parts",
        Array.from({ length: parts }, (_, part) => ({ name: "exportPart", payload: { part } })),
      );
      await flow.sleep("let storage settle", 5000);
      return await flow.run("zip", () => `${folder}.zip, with ${files.length} files`);
    },
    async exportPart({ part }, { progress, signal }) {
      for (let percent = 0; percent < 100; percent += 20) {
        await progress({ percent });
        await sleep(randomInt(300, 900), { signal });
      }
      return `part-${part}.csv`;
    },
  }, { concurrency: 2 });
  await queue.schedule("orders", { cron: "* * * * *", timeZone: "Europe/Oslo" }, "exportOrders", {
    parts: 12,
  });
  await queue.add("exportOrders", { parts: 12 });
  return queue;
}

/** Serves the dashboard until the process is stopped. */
export async function serveDashboard(port: number): Promise<void> {
  // node:http lets one file run on every runtime. On Deno alone, `Deno.serve(dashboard)` is enough.
  const server = createServer();
  await once(server.listen(port, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const dashboard = jobDashboard({ Mail: await startMail(), Exports: await startExports() }, {
    // Anyone on this machine may look. A real service checks a login here.
    authorize: ({ headers }) => /^(127\.0\.0\.1|localhost):\d+$/.test(headers.get("host") ?? ""),
  });
  server.on("request", async ({ url, method, headers }, response) => {
    try {
      const reply = await dashboard(
        new Request(origin + url, { method, headers: headers as HeadersInit }),
      );
      response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
    } catch {
      response.writeHead(400).end();
    }
  });
  console.log(`The dashboard is at ${origin}/`);
}
