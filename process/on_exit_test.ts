import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { runScript, startCommand, startScript } from "../tests/support/child.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { onExit } from "./on_exit.ts";

const PRELUDE = `
  import process from "node:process";
  import { setTimeout as sleep } from "node:timers/promises";
  import { onExit } from "@/process/on_exit.ts";
`;
const posix = { skip: process.platform === "win32" };

/** The lines that a child printed, then the signal or status with which it ended. */
function summary({ stdout, status, signal }) {
  return [...stdout.split("\n").filter((line) => line && line !== "ready"), signal ?? status];
}

async function run(source) {
  return summary(await runScript(PRELUDE + source));
}

async function start(source) {
  const child = startScript(`${PRELUDE}
    const work = setInterval(() => {}, 1000);
    ${source}
    console.log("ready");
  `);
  await child.printed(/ready/);
  return child;
}

async function interrupt(source, signal = "SIGINT") {
  const child = await start(source);
  process.kill(child.process.pid, signal);
  return summary(await child.done);
}

test("onExit() awaits hooks, newest first, when the work runs out", async () => {
  const outcome = await run(`
    process.exitCode = 3;
    onExit((signal) => console.log("first", signal));
    onExit(async () => { await sleep(5); console.log("second"); });
  `);
  assert.deepEqual(outcome, ["second", "first undefined", 3]);
});

test("onExit() runs hooks on process.exit() and on an uncaught error", async () => {
  const hook = 'onExit(() => console.log("hook"));';
  assert.deepEqual(await run(`${hook} process.exit(4);`), ["hook", 4]);
  assert.deepEqual(await run(`${hook} setTimeout(() => { throw new Error(); });`), ["hook", 1]);
});

test("onExit() waits for the real end when the program handles an uncaught error", async () => {
  const outcome = await run(`
    onExit(() => console.log("hook"));
    process.on("uncaughtException", () => setTimeout(() => console.log("recovered")));
    setTimeout(() => { throw new Error(); });
  `);
  assert.deepEqual(outcome, ["recovered", "hook", 0]);
});

test("onExit() awaits hooks on a signal, and ends by that signal", posix, async () => {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    const source = `
      onExit(() => console.log("last"));
      onExit(async (signal) => { await sleep(5); console.log(signal); });
    `;
    assert.deepEqual(await interrupt(source, signal), [signal, "last", signal]);
  }
});

test("onExit() reports a hook that fails, runs the rest and keeps the status", async () => {
  const outcome = await runScript(`${PRELUDE}
    onExit(() => console.log("hook"));
    onExit(() => Promise.reject(new Error("late fault")));
    onExit(() => { throw new Error("early fault"); });
  `);
  assert.deepEqual(summary(outcome), ["hook", 0]);
  assert.match(outcome.stderr, /early fault[^]*late fault/);
});

test("onExit() and the program's own listener each run once", posix, async () => {
  for (const method of ["on", "once"]) {
    const outcome = await interrupt(`
      process.${method}("SIGINT", async () => {
        console.log("own");
        await sleep(20);
        process.exit(7);
      });
      onExit(() => console.log("hook"));
    `);
    assert.deepEqual(outcome, ["hook", "own", 7]);
  }
});

test("onExit() lets a listener that waits to be alone end the process", posix, async () => {
  const outcome = await interrupt(`
    process.on("SIGINT", function polite() {
      if (process.listenerCount("SIGINT") > 1) return;
      process.off("SIGINT", polite);
      process.kill(process.pid, "SIGINT");
    });
    onExit(() => console.log("hook"));
  `);
  assert.deepEqual(outcome, ["hook", "SIGINT"]);
});

test("onExit() runs the remaining hooks when one calls process.exit()", posix, async () => {
  const outcome = await interrupt(`
    onExit(() => console.log("hook"));
    onExit(async () => { await sleep(1); process.exit(5); });
  `);
  assert.deepEqual(outcome, ["hook", 5]);
});

test("onExit() ends by the signal when a hook can never settle", posix, async () => {
  const outcome = await interrupt(`
    onExit(() => console.log("hook"));
    onExit(() => new Promise(() => clearInterval(work)));
  `);
  assert.deepEqual(outcome, ["hook", "SIGINT"]);
});

test("onExit() takes a quick second signal for an echo", posix, async () => {
  const outcome = await interrupt(`
    performance.now = () => 0;
    onExit(async () => {
      process.kill(process.pid, "SIGINT");
      await sleep(50);
      console.log("finished");
    });
  `);
  assert.deepEqual(outcome, ["finished", "SIGINT"]);
});

test("onExit() gives up on a slow hook at a later signal", posix, async () => {
  const child = await start(`
    onExit(async () => { performance.now = () => 1e9; console.log("stuck"); await sleep(1e6); });
  `);
  // On Deno, a child's own `kill` works only once.
  process.kill(child.process.pid, "SIGINT");
  await child.printed(/stuck/);
  process.kill(child.process.pid, "SIGINT");
  assert.deepEqual(summary(await child.done), ["stuck", "SIGINT"]);
});

test("onExit() unregisters one registration, however often it is asked", async () => {
  const outcome = await run(`
    const hook = () => console.log("hook");
    onExit(hook);
    const unregister = onExit(hook);
    unregister();
    unregister();
  `);
  assert.deepEqual(outcome, ["hook", 0]);
});

test("onExit() leaves signals as they were after the last hook has gone", posix, async () => {
  assert.deepEqual(await interrupt('onExit(() => console.log("hook"))();'), ["SIGINT"]);
});

test("onExit() shares one listener among its hooks, and removes it", () => {
  const counts = () => ["SIGINT", "SIGTERM", "exit"].map((name) => process.listenerCount(name));
  const before = counts();
  const unregisters = Array.from({ length: 20 }, () => onExit(() => {}));
  assert.deepEqual(counts(), before.map((count) => count + 1));
  for (const unregister of unregisters) unregister();
  assert.deepEqual(counts(), before);
  assert.throws(() => onExit("hook"), { name: "TypeError", message: /"hook"/ });
});

test(
  "onExit() with exit: false runs all hooks, and leaves the process running",
  posix,
  async () => {
    const outcome = await interrupt(`
    onExit(() => void setTimeout(() => { console.log("alive"); clearInterval(work); }));
    onExit((signal) => console.log(signal), { exit: false });
  `);
    assert.deepEqual(outcome, ["SIGINT", "alive", 0]);
    assert.throws(() => onExit(() => {}, { exit: "no" }), /"exit" must be a boolean/);
  },
);

const deno = { skip: !process.versions.deno && "it uses the Deno global" };

test("onExit() runs hooks on Deno.exit(), and keeps the status", deno, async () => {
  assert.deepEqual(await run('onExit(() => console.log("hook")); Deno.exit(3);'), ["hook", 3]);
});

test(
  "onExit() lets Deno answer a request after SIGTERM, with exit: false or a hook that waits",
  deno,
  async () => {
    const common = `
      import { onExit } from "${import.meta.resolve("./on_exit.ts")}";
      const hookRan = Promise.withResolvers();
      onExit(() => void hookRan.resolve(), { exit: false });
      const onListen = ({ port }) => console.log("port", port);
      async function fetch() {
        console.log("asked");
        await hookRan.promise;
        await new Promise((resolve) => setTimeout(resolve, 100));
        return new Response("answer");
      }`;
    using dir = tempDir({
      "serve.js": `${common} export default { fetch, onListen };`,
      "hook.js": `${common.replace("{ exit: false }", "{}")}
        const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen }, fetch);
        onExit(() => (hookRan.resolve(), server.shutdown()));`,
      "run.js": `${common}
        const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen }, fetch);
        let closing;
        Deno.addSignalListener("SIGTERM", () => closing ??= server.shutdown());`,
    });
    for (
      const args of [
        ["serve", "--host=127.0.0.1", "--port=0", "serve.js"],
        ["run", "--allow-net=127.0.0.1", "run.js"],
        ["run", "--allow-net=127.0.0.1", "hook.js"],
      ]
    ) {
      await using child = startCommand([process.execPath, ...args], { cwd: dir.path });
      const answer = fetch(`http://127.0.0.1:${(await child.printed(/port (\d+)/))[1]}`);
      await child.printed(/asked/);
      process.kill(child.process.pid, "SIGTERM");
      assert.equal(await (await answer).text(), "answer", args[0]);
      const { status, signal } = await child.done;
      assert.equal(signal ?? status, args.includes("hook.js") ? "SIGTERM" : 0, args.at(-1));
    }
  },
);
