import { getRequestListener } from "@hono/node-server";
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { jobDashboard } from "../../workqueue/dashboard.ts";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { openBrowser, skip } from "../support/browser.ts";
import { serve } from "../support/http.ts";

let opening;
after(async () => await (await opening)?.[Symbol.asyncDispose]());

/** Registers a test that gets a queue with 30 failed jobs, and a page on its dashboard. */
function browserTest(name, options, run) {
  test(`in Chromium, the dashboard ${name}`, { skip }, async () => {
    await using queue = new JobQueue();
    await queue.work({ send: (text) => Promise.reject(new Error(text)) });
    const fail = async (id, text = "no") =>
      await assert.rejects((await queue.add("send", text, { id })).result());
    for (let i = 0; i < 30; i++) await fail(`job-${i}`);
    const dashboard = jobDashboard({ Mail: queue }, { authorize: () => true });
    await using server = await serve(
      getRequestListener(dashboard, { overrideGlobalObjects: false }),
    );

    const browser = (await (opening ??= openBrowser({ "/": "" }))).page.context().browser();
    const page = await browser.newPage({ baseURL: server.url, ...options });
    page.setDefaultTimeout(100_000);
    // A breach of the Content-Security-Policy shows in the console.
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", ({ message }) => complaints.push(message));
    page.on(
      "request",
      (request) => request.url().startsWith(server.url) || complaints.push(request.url()),
    );
    try {
      await run({ page, queue, fail, server });
      assert.deepEqual(complaints.filter((text) => !text.startsWith("Failed to load")), []);
    } finally {
      await page.close();
    }
  });
}

/** Presses Tab until a control has the focus, and then Enter. */
async function press(page, text) {
  for (let tabs = 0; tabs < 100; tabs++) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((text) => document.activeElement.innerText.endsWith(text), text)) {
      return await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
    }
  }
  assert.fail(`the keyboard does not reach "${text}"`);
}

browserTest("works from the keyboard", {}, async ({ page, queue }) => {
  await page.goto("/");
  for (const text of ["Pause", "Failed", "Retry all…", "Retry all"]) await press(page, text);
  await page.getByText("30 jobs were queued again").waitFor();
  assert.equal((await queue.counts()).waiting, 30);
});

browserTest("works without JavaScript", { javaScriptEnabled: false }, async ({ page, queue }) => {
  await page.goto("/?queue=Mail");
  await page.getByLabel("Job id").fill("job-7");
  for (const name of ["Find", "Remove job…", "Remove job"]) {
    await page.getByText(name, { exact: true }).last().click();
  }
  await page.getByText("The job was removed").waitFor();
  assert.equal(await queue.get("job-7"), undefined);
});

browserTest("keeps the reader's place in a list as it refreshes", {}, async ({ page, fail }) => {
  await page.goto("/?queue=Mail&state=failed");
  await page.getByLabel("Job name").fill("half-typed");
  const button = page.locator('tr[data-key="job-12"] button');
  await button.focus();
  const { y } = await button.boundingBox();
  assert.ok(await page.evaluate(() => scrollY) > 0);

  for (const id of ["new-1", "new-2"]) await fail(id);
  await page.getByText("new-2").waitFor();
  assert.equal(
    await page.evaluate(() => document.activeElement.closest("tr").dataset.key),
    "job-12",
  );
  assert.ok(Math.abs((await button.boundingBox()).y - y) < 2);
  assert.equal(await page.getByLabel("Job name").inputValue(), "half-typed");
  const ids = await page.locator("td a code").allTextContents();
  assert.deepEqual([ids.length, ...ids.slice(0, 3)], [25, "new-2", "new-1", "job-29"]);
});

browserTest("keeps a stack trace open, and says when it is out of date", {}, async (site) => {
  const { page, queue, server } = site;
  await page.goto("/?queue=Mail&job=job-1");
  await page.getByText("Stack trace").click();
  await page.waitForResponse(/job-1/);
  await page.waitForResponse(/job-1/);
  assert.ok(await page.locator("details pre").isVisible());
  await queue.remove("job-1");
  await page.getByText("Job not found").waitFor();
  await server[Symbol.asyncDispose]();
  await page.getByText("may be out of date").waitFor();
});

browserTest("refreshes only while Live is checked", {}, async ({ page }) => {
  await page.clock.install();
  await page.goto("/");
  await page.getByLabel("Live").uncheck();
  await page.evaluate(() => {
    const { fetch } = globalThis;
    globalThis.fetches = 0;
    globalThis.fetch = (...args) => (globalThis.fetches++, fetch(...args));
  });
  await page.clock.runFor(10_000);
  assert.equal(await page.evaluate("fetches"), 0);
  await page.getByLabel("Live").check();
  await page.waitForFunction(() => globalThis.fetches > 0);
});

browserTest("fits a phone, in the dark, and shows markup as text", {
  viewport: { width: 320, height: 640 },
  colorScheme: "dark",
}, async ({ page, queue, fail }) => {
  const text = `"><img src=x>${"W".repeat(300)}`;
  await fail(text, text);
  await queue.schedule(text, { every: 1e9 }, text);
  for (const query of [{}, { queue: "Mail" }, { queue: "Mail", job: text }]) {
    await page.goto(`/?${new URLSearchParams(query)}`);
    assert.match(await page.innerText("main"), /"><img src=x>W/);
    assert.deepEqual(
      await page.evaluate(() => [
        document.documentElement.scrollWidth,
        document.images.length,
        getComputedStyle(document.body).backgroundColor,
      ]),
      [320, 0, "rgb(15, 19, 24)"],
    );
  }
});
