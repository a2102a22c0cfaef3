import assert from "node:assert/strict";
import { test } from "node:test";
import { unescapeHtml } from "../string/unescape_html.ts";
import { until } from "../tests/jobs/harness.ts";
import { skip, startRedis } from "../tests/support/redis.ts";
import { MemoryConnection } from "./_memory/connection.ts";
import { bullmqBackend } from "./bullmq.ts";
import { jobDashboard } from "./dashboard.ts";
import { JobQueue } from "./job_queue.ts";
import { steps } from "./steps.ts";

const ORIGIN = "http://jobs.test";

/** A client that reads pages, and follows links and buttons by their text. */
function clientOf(queues, options = {}) {
  const handler = jobDashboard(queues, { authorize: () => true, ...options });
  const open = async (href, init) => {
    const response = await handler(new Request(new URL(href, ORIGIN), init));
    assert.match(response.headers.get("content-security-policy"), /^default-src 'none'; /);
    assert.doesNotMatch(response.headers.get("content-security-policy"), /unsafe|\*/);
    if (response.status === 303) return await open(response.headers.get("location"));
    const html = await response.text();
    const body = html.replace(/<(head|script)\b[^]*?<\/\1>/g, "");
    const textOf = (part) =>
      unescapeHtml(part.replace(/<[^>]*>/g, " ")).replace(/\s+/g, " ").trim();
    const controls = [
      ...body.matchAll(/<(a|form) [^>]*?(?:href|action)="(.*?)"[^>]*>([^]*?)<\/\1>/g),
    ]
      .map(([, tag, href, inner]) => ({ tag, href: unescapeHtml(href), label: textOf(inner) }));
    const click = (label) => {
      const control = controls.find((control) => control.label.startsWith(label));
      assert.ok(control, `no "${label}" in: ${textOf(body)}`);
      const post = { method: "POST", headers: { origin: ORIGIN } };
      return open(control.href, control.tag === "form" ? post : undefined);
    };
    return { status: response.status, headers: response.headers, html, text: textOf(body), click };
  };
  return open;
}

const HANDLERS = {
  echo: (payload) => payload,
  fail() {
    const cause = Object.assign(new RangeError("port closed"), { code: "ECONNREFUSED" });
    throw new Error("not sent", { cause });
  },
};

/** Runs the jobs to their end, and leaves the queue paused. */
async function finish(queue, jobs) {
  await queue.work(HANDLERS);
  await Promise.allSettled((await queue.addMany(jobs)).map((job) => job.result()));
  await queue.pause();
}

test("the overview shows each queue's counts, state, chart and schedules", async () => {
  await using mail = new JobQueue();
  await using idle = new JobQueue();
  await finish(mail, [{ name: "echo" }, { name: "echo" }, { name: "fail" }]);
  await mail.add("echo");
  await mail.schedule("yearly", { cron: "0 3 1 1 *", timeZone: "Europe/Oslo" }, "echo");
  await until(async () => (await mail.stats()).lag > 0);
  const { text, html } = await clientOf({ Mail: mail, Idle: idle })("/");
  assert.match(text, /Mail paused Lag \d.* 1 delayed 1 waiting 0 running 2 done 1 failed 0 canc/);
  assert.match(html, /<svg[^>]*aria-label="2 done and 1 failed in the last \d/);
  assert.match(text, /yearly echo 0 3 1 1 \* Europe\/Oslo in \d/);
  assert.match(text, /Idle active Lag none .* No job has finished in the last hour/);
});

test("a list has pages, and filters by state and name", async () => {
  await using queue = new JobQueue();
  await queue.addMany(
    Array.from({ length: 60 }, (_, i) => ({ name: i % 2 ? "odd" : "even", id: `job-${i}` })),
  );
  const open = clientOf({ Q: queue });
  const ids = ({ text }) => [...text.matchAll(/job-(\d+)/g)].map(([, id]) => Number(id));
  const first = await open("?queue=Q&state=waiting&name=odd");
  assert.deepEqual(ids(first), Array.from({ length: 25 }, (_, i) => 2 * i + 1));
  const second = await first.click("Next");
  assert.deepEqual(ids(second), [51, 53, 55, 57, 59]);
  assert.doesNotMatch(second.text, /Next/);
  assert.deepEqual(ids(await second.click("Previous")), ids(first));
  assert.match((await first.click("failed")).text, /This queue has no failed jobs named “odd”\./);
});

test("a job's page shows its payload, times, meta and error with its causes", async () => {
  await using queue = new JobQueue({ meta: () => ({ request: "r-1" }) });
  await finish(queue, [{ name: "fail", id: "x", payload: { customer: 7 }, attempts: 2 }]);
  const { text } = await clientOf({ Q: queue })("?queue=Q&job=x");
  assert.match(text, /Attempt 2 of 2 .*Added \d{4}-.* UTC .*Started \d.*Finished \d/);
  assert.match(text, /Error not sent .*Caused by RangeError ECONNREFUSED port closed/);
  assert.match(text, /Payload { "customer": 7 } Meta { "request": "r-1" }/);
});

test("a parent's page shows its steps and progress, and links to its children", async () => {
  await using queue = new JobQueue();
  await queue.work({
    async parent(_, context) {
      const flow = steps(context);
      await flow.run("charge", () => "receipt");
      await flow.sleep("rest", 1);
      await context.progress({ percent: 40 });
      await flow.children("parts", [{ name: "part", delay: Infinity }]);
    },
  });
  await queue.add("parent", null, { id: "p" });
  await until(async () => (await queue.counts()).delayed === 2);
  const page = await clientOf({ Q: queue })("?queue=Q&job=p");
  assert.match(page.text, /parent delayed Waiting for its children Cancel job…/);
  assert.match(page.text, /charge run done .*"receipt" rest sleep done .* parts children waiting/);
  assert.match(page.text, /Progress { "percent": 40 }/);
  assert.match((await page.click("#1")).text, /part delayed .* Due never .*Parent p\b/);
});

test("each action changes the queue, and the bulk and destructive ones ask first", async () => {
  await using queue = new JobQueue();
  const failing = ["a", "b", "c"].map((id) => ({ name: "fail", id }));
  await finish(queue, [...failing, { name: "unknown", id: "d" }]);
  await queue.add("echo", 1, { id: "later", delay: Infinity });
  const open = clientOf({ Q: queue });
  const stateOf = async (id) => (await queue.inspect(id))?.state;

  const before = await open("?queue=Q&job=a");
  assert.match((await before.click("Retry")).text, /The job was queued again\. fail waiting/);
  assert.match((await before.click("Retry")).text, /Nothing was done/);
  await (await open("?queue=Q&state=delayed")).click("Run now");
  assert.equal(await stateOf("later"), "waiting");

  for (
    const [href, label, id, from, to, notice] of [
      ["?queue=Q&state=failed&name=fail", "Retry all", "b", "failed", "waiting", /2 jobs were/],
      ["?queue=Q&job=later", "Cancel job", "later", "waiting", "cancelled", /was cancelled/],
      ["?queue=Q&job=d", "Remove job", "d", "failed", undefined, /was removed.* no failed jobs/],
    ]
  ) {
    const question = await (await open(href)).click(label);
    assert.equal(await stateOf(id), from);
    assert.match((await question.click(label)).text, notice);
    assert.equal(await stateOf(id), to);
  }

  const resumed = await (await open("/")).click("Resume");
  assert.equal((await queue.stats()).paused, false);
  await resumed.click("Pause");
  assert.equal((await queue.stats()).paused, true);
});

test("an action needs a POST from the dashboard's own origin", async () => {
  await using queue = new JobQueue();
  const open = clientOf({ Q: queue });
  const pause = (headers, method = "POST") => open("?action=pause&on=Q", { method, headers });
  for (
    const headers of [
      { origin: "http://other.test" },
      { origin: "http://jobs.test:8080" },
      { origin: "null" },
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site", origin: ORIGIN },
    ]
  ) assert.equal((await pause(headers)).status, 403, JSON.stringify(headers));
  await pause({}, "GET");
  assert.equal((await pause({}, "PUT")).status, 405);
  assert.equal((await queue.stats()).paused, false);

  // A proxy may change the scheme and the host.
  for (
    const headers of [{ origin: "https://jobs.test" }, {
      "sec-fetch-site": "same-origin",
      origin: "https://public.test",
    }]
  ) {
    await pause(headers);
    assert.equal((await queue.stats()).paused, true);
    await queue.resume();
  }
});

test("readOnly hides the buttons, and refuses actions on the server", async () => {
  await using queue = new JobQueue();
  await finish(queue, [{ name: "fail", id: "x" }]);
  const open = clientOf({ Q: queue }, { readOnly: true });
  for (const href of ["/", "?queue=Q&state=failed", "?queue=Q&job=x"]) {
    assert.doesNotMatch((await open(href)).html, /method="post"|action=(retry|remove)/);
  }
  for (const action of ["retry", "retryAll", "runNow", "cancel", "remove", "pause", "resume"]) {
    assert.equal((await open(`?action=${action}&on=Q&id=x`, { method: "POST" })).status, 403);
  }
  assert.equal((await queue.inspect("x")).state, "failed");
});

test("only true from authorize gives access, and its Response is the reply", async () => {
  await using queue = new JobQueue();
  const refusals = [() => false, () => "yes", () => {}, () => Promise.reject(new Error("Secret"))];
  for (const authorize of [...refusals, () => assert.fail("Secret")]) {
    const open = clientOf({ Secret: queue }, { authorize });
    for (const method of ["GET", "POST"]) {
      const { status, html } = await open("?action=pause&on=Secret", { method });
      assert.deepEqual([status, html.includes("Secret")], [403, false]);
    }
  }
  assert.equal((await queue.stats()).paused, false);

  const headers = { "www-authenticate": "Basic" };
  const authorize = () => Promise.resolve(new Response("Sign in", { status: 401, headers }));
  const reply = await clientOf({ Q: queue }, { authorize })("/");
  assert.deepEqual(
    [reply.status, reply.headers.get("www-authenticate"), reply.html],
    [401, "Basic", "Sign in"],
  );
});

test("any title, name and id stays text, and its links and actions work", async () => {
  for (const text of [`"'><i>&amp;`, "..", "a/b?c#d%", " +\r\n", "\0\ud800", "__proto__"]) {
    await using queue = new JobQueue();
    await queue.work({ [text]: () => Promise.reject(new Error(text)) });
    await assert.rejects((await queue.add(text, { [text]: text }, { id: text })).result());
    await queue.schedule(text, { every: 1e9 }, text);
    const open = clientOf({ [text]: queue });
    const overview = await open("/");
    const list = await overview.click("1 failed");
    const job = await open(unescapeHtml(/<td data-label="Job"><a href="(.*?)"/.exec(list.html)[1]));
    const question = await job.click("Remove job");
    for (const { html } of [overview, list, job, question]) assert.doesNotMatch(html, /<i>/);
    await question.click("Remove job");
    assert.equal(await queue.inspect(text), undefined);
  }
});

test("a 20 MB payload is cut short", async () => {
  await using queue = new JobQueue();
  await queue.add("big", "x".repeat(20_000_000), { id: "big" });
  const open = clientOf({ Q: queue });
  const [list, job] = [await open("?queue=Q"), await open("?queue=Q&job=big")];
  assert.ok(list.html.length < 20_000 && job.html.length < 40_000);
  assert.match(job.text, /Cut short: this is the first 20,000 of 20,000,002 characters/);
});

test("a job with many steps shows the latest", async () => {
  await using queue = new JobQueue();
  await queue.work({
    async long(_, context) {
      for (let i = 1; i <= 150; i++) await steps(context).run(`step-${i}`, () => {});
    },
  });
  await (await queue.add("long", null, { id: "x" })).result();
  const { text } = await clientOf({ Q: queue })("?queue=Q&job=x");
  assert.match(text, /the last 100 of 150 steps\. .* Details step-51 .* step-150 /);
});

test("a reply from authorize keeps a policy of its own", async () => {
  await using queue = new JobQueue();
  const headers = { "content-security-policy": "default-src 'self'" };
  const dashboard = jobDashboard({ queue }, { authorize: () => new Response("", { headers }) });
  const reply = await dashboard(new Request(ORIGIN));
  assert.equal(reply.headers.get("content-security-policy"), "default-src 'self'");
});

test("the overview and a list make only bounded queries", async () => {
  const connection = new MemoryConnection();
  await using queue = new JobQueue({ backend: { connect: () => connection } });
  await finish(queue, Array.from({ length: 900 }, () => ({ name: "echo" })));
  const search = connection.search.bind(connection);
  let read = 0;
  connection.list = connection.inspect = () => assert.fail("not a bounded query");
  connection.search = (query) => {
    read += query.offset + query.limit;
    return search(query);
  };
  const open = clientOf({ Q: queue });
  const { text } = await open("/");
  assert.match(text, /900 done .* Recently finished 250 done/);
  assert.equal(read, 501);
  assert.equal((await open("?queue=Q&state=done")).status, 200);
  assert.equal(read, 501 + 27);
});

test("a wrong address gets a page that says what is wrong", async () => {
  await using queue = new JobQueue();
  const open = clientOf({ Q: queue }, { basePath: "/admin/my jobs/" });
  for (
    const [href, status, text] of [
      ["/admin/my jobs", 200, /Overview/],
      ["/admin/my jobs/?queue=Q&state=&name=", 200, /This queue has no jobs\./],
      ["/admin/my jobs?queue=Q&job=gone", 404, /no job with the id gone/],
      ["/admin/my jobs?queue=constructor", 404, /no queue named “constructor”/],
      ["/admin/my jobs2", 404, /basePath is \/admin\/my%20jobs\//],
      ...[
        "state=lost",
        "page=0",
        "page=1e3",
        "job.json={",
        "action=toString&on=Q",
        "action=remove&on=Q",
      ]
        .map((query) => [`/admin/my jobs?queue=Q&${query}`, 400, /not valid/]),
    ]
  ) {
    const page = await open(href);
    assert.equal(page.status, status, href);
    assert.match(page.text, text);
  }
  assert.equal((await open("/admin/my jobs", { method: "HEAD" })).html, "");
});

test("a server that is away gets a clear page, and hides no other queue", { skip }, async () => {
  await using redis = await startRedis();
  await using local = new JobQueue();
  const remote = new JobQueue({
    backend: bullmqBackend({ url: redis.url, name: "q", timeout: 1000 }),
  });
  try {
    await redis.kill();
    const open = clientOf({ Remote: remote, Local: local }, { timeout: 200 });
    assert.match((await open("/")).text, /Remote unavailable .*did not answer.* Local active/);
    const [list, action] = await Promise.all(
      [open("?queue=Remote"), open("?action=pause&on=Remote", { method: "POST" })],
    );
    assert.deepEqual([list.status, action.status], [503, 503]);
    assert.match(list.text, /The queue is unavailable .*did not answer in time/);
    assert.match(action.text, /may not have been done .*Redis at/);
  } finally {
    await remote.close();
  }
});

test("jobDashboard refuses a bad argument, and names it", async () => {
  await using Q = new JobQueue();
  const authorize = () => true;
  for (
    const [queues, options, message] of [
      [Q, { authorize }, /"queues" must be a record/],
      [{ Q: 5 }, { authorize }, /"queues.Q" must be a JobQueue, got 5/],
      [{ Q }, undefined, /"options" must be an object/],
      [{ Q }, {}, /"authorize" must be a function/],
      [{ Q }, { authorize, readOnly: "false" }, /"readOnly" must be a boolean, got "false"/],
      [{ Q }, { authorize, basePath: "jobs" }, /"basePath" must be a path .*, got "jobs"/],
      [{ Q }, { authorize, timeout: 0 }, /"timeout" must be .*, got 0/],
    ]
  ) assert.throws(() => jobDashboard(queues, options), message);
});

test("jobDashboard() says that Express needs an adapter", async () => {
  await using queue = new JobQueue();
  const handler = jobDashboard({ queue }, { authorize: () => true });
  await assert.rejects(handler({ url: "/", method: "GET", headers: {} }), {
    name: "TypeError",
    message: /"request" must be a fetch Request \(Express needs an adapter/,
  });
});
