import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../support/child.ts";
import { skip as skipPostgres, startPostgres } from "../support/postgres.ts";
import { skip as skipRedis, startRedis } from "../support/redis.ts";
import { exampleOf, resolveImports } from "./manual.ts";

async function outputOf(source) {
  const { status, stdout, stderr } = await runScript(resolveImports(source));
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

test(
  "the manual's OpenTelemetry setup traces from add to the handler",
  { skip: skipRedis },
  async () => {
    await using redis = await startRedis();
    const spans = JSON.parse(
      await outputOf(`
    import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor }
      from "@opentelemetry/sdk-trace-node";
    import { steps } from "@haversack/util/workqueue";
    import { bullmqBackend } from "@haversack/util/workqueue/bullmq";
    const exporter = new InMemorySpanExporter();
    new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
    const backend = bullmqBackend({ url: "${redis.url}", name: "traced" });
    const handlers = {
      async order(_, context) {
        if (context.attempt === 1) throw new Error("declined");
        await steps(context).children("mail", [{ name: "send" }]);
      },
      async send() {
        await new Promise((resolve) => setTimeout(resolve));
        trace.getTracer("app").startSpan("smtp").end();
      },
    };
    ${exampleOf("operating.md", "OpenTelemetry traces")}
    await trace.getTracer("app").startActiveSpan("request", async (span) => {
      await (await queue.add("order", null, { attempts: 2 })).result();
      span.end();
    });
    await queue.close();
    const spans = exporter.getFinishedSpans();
    const nameOf = (id) => spans.find((span) => span.spanContext().spanId === id)?.name;
    console.log(JSON.stringify(spans.map((span) => ({
      trace: span.spanContext().traceId,
      line: [nameOf(span.parentSpanContext?.spanId), span.name, span.status.code].join(" "),
    }))));`),
    );
    assert.equal(new Set(spans.map(({ trace }) => trace)).size, 1);
    assert.deepEqual(
      new Set(spans.map(({ line }) => line)),
      new Set([" request 0", "request order 2", "request order 0", "order send 0", "send smtp 0"]),
    );
  },
);

test("the manual's unit test passes under fake timers", async () => {
  assert.match(await outputOf(exampleOf("operating.md", "Unit tests with fake time")), /pass 1\b/);
});

test("the manual's PostgreSQL transaction makes a job", { skip: skipPostgres }, async () => {
  await using postgres = await startPostgres();
  await postgres.query("CREATE TABLE orders (id integer)");
  const output = await outputOf(`
    import { JobQueue } from "@haversack/util/workqueue";
    import pg from "pg";
    const pool = new pg.Pool({ connectionString: "${postgres.url}", allowExitOnIdle: true });
    await using queue = new JobQueue();
    ${exampleOf("outbox.md", "PostgreSQL")}
    console.log(JSON.stringify(await new Promise((confirm) => queue.work({ confirm }))));`);
  assert.equal(output, '{"order":7}\n');
});
