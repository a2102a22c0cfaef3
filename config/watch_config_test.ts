import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import { runScript } from "../tests/support/child.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { skipOnWindows } from "../tests/support/windows.ts";
import { watchConfig } from "./watch_config.ts";
import { yamlFormat } from "./yaml.ts";

const skip = skipOnWindows("a link to a folder cannot be replaced by a rename");

/** Watches the setting `n`. `next()` gives the next change as `[old, new]`, or the next error. */
function watch(options, { onChange, signal } = {}) {
  const events = [];
  const watcher = watchConfig(
    { defaults: { n: 0 }, args: [], env: {}, ...options },
    onChange ?? ((config, previous) => events.push([previous.value.n, config.value.n])),
    { interval: 1, signal, onError: (error) => events.push(error) },
  );
  return Object.assign(watcher, {
    events,
    async next() {
      while (events.length === 0) await setTimeout(2);
      return events.shift();
    },
  });
}

/** Lets the watcher's timer fire several times, however slow the machine is. */
async function severalLooks() {
  for (let look = 0; look < 6; look++) await setTimeout(2);
}

test("watchConfig() follows writes in place and saves by rename", async () => {
  using dir = tempDir({ "config.json": '{"n": 1}' });
  using watcher = watch({ dir: dir.path });
  assert.equal(watcher.current.value.n, 1);
  dir.write("config.json", '{"n": 2}');
  assert.deepEqual(await watcher.next(), [1, 2]);
  for (const n of [3, 4]) {
    renameSync(dir.write("draft", `{"n": ${n}}`), dir.at("config.json"));
    assert.deepEqual(await watcher.next(), [n - 1, n]);
  }
  assert.equal(watcher.current.get("n"), 4);
});

test("watchConfig() follows folders and files that come and go", async () => {
  using dir = tempDir();
  using watcher = watch({ dir: dir.at("a/b"), environment: "qa" });
  dir.write("a/b/config.json", '{"n": 1}');
  assert.deepEqual(await watcher.next(), [0, 1]);
  dir.write("a/b/qa.json", '{"n": 2}');
  assert.deepEqual(await watcher.next(), [1, 2]);
  rmSync(dir.at("a"), { recursive: true });
  assert.deepEqual(await watcher.next(), [2, 0]);
});

test("watchConfig() follows a swapped symbolic link", { skip }, async () => {
  using dir = tempDir({ "v1/config.json": '{"n": 1}', "v2/config.json": '{"n": 2}' });
  symlinkSync(dir.at("v1"), dir.at("data"));
  using watcher = watch({ dir: dir.at("data") });
  symlinkSync(dir.at("v2"), dir.at("next"));
  renameSync(dir.at("next"), dir.at("data"));
  assert.deepEqual(await watcher.next(), [1, 2]);
});

test(
  "watchConfig() follows YAML, .env and secret files as Kubernetes swaps them",
  { skip },
  async () => {
    for (
      const [name, before, after, toOptions] of [
        ["config.yaml", "n: 1", "n: 2", (dir) => ({ dir: dir.path, formats: [yamlFormat] })],
        ["vars", "N=1", "N=2", (dir) => ({ envFile: dir.at("vars") })],
        ["n", "1\n", "2\n", (dir) => ({ secrets: ["n"], env: { N_FILE: dir.at("n") } })],
      ]
    ) {
      using dir = tempDir({ [`v1/${name}`]: before, [`v2/${name}`]: after });
      symlinkSync("v1", dir.at("..data"));
      symlinkSync(`..data/${name}`, dir.at(name));
      using watcher = watch({ dir: false, ...toOptions(dir) });
      symlinkSync("v2", dir.at("..data_tmp"));
      renameSync(dir.at("..data_tmp"), dir.at("..data"));
      assert.deepEqual(await watcher.next(), [1, 2]);
      renameSync(dir.write("draft", before), dir.at(name));
      assert.deepEqual(await watcher.next(), [2, 1]);
    }
  },
);

test("watchConfig() follows a secret file that a later .env file names, before it exists", async () => {
  using dir = tempDir();
  using watcher = watch({ dir: false, envFile: dir.at("vars"), secrets: ["n"] });
  dir.write("vars", `N_FILE='${dir.at("n")}'`);
  assert.equal((await watcher.next()).code, "ENOENT");
  dir.write("n", "1");
  assert.deepEqual(await watcher.next(), [0, 1]);
  assert.deepEqual(watcher.current.redacted(), { n: "[Redacted]" });
});

test("watchConfig() calls its listeners in the async context of the caller that gave them", async () => {
  using dir = tempDir();
  const storage = new AsyncLocalStorage();
  const seen = [];
  const watchers = [1, 2, 3].map((id) => {
    const note = () => seen.push(`${id} in ${storage.getStore()}`);
    const options = { dir: dir.path, args: [], env: {} };
    return storage.run(id, () => watchConfig(options, note, { interval: 1, onError: note }));
  });
  for (const text of ['{"n": 1}', "{", '{"n": 2}']) {
    storage.run("writer", () => dir.write("config.json", text));
    while (seen.length < 3) await setTimeout(2);
    assert.deepEqual(seen.splice(0).sort(), ["1 in 1", "2 in 2", "3 in 3"]);
  }
  for (const watcher of watchers) watcher.close();
});

test("watchConfig() keeps the last good value, and reports each bad edit once", async () => {
  using dir = tempDir({ "app.json": '{"n": 1}' });
  const file = dir.at("app.json");
  using watcher = watch({ dir: false, file, schema: z.object({ n: z.number() }) });
  for (
    const [edit, expected] of [
      [() => dir.write("app.json", '{"n": '), /never closed.*app\.json/],
      [() => dir.write("app.json", '{"n": "2"}'), /n: .*\(from file .*app\.json\)/],
      [() => rmSync(file), /ENOENT/],
    ]
  ) {
    edit();
    assert.match((await watcher.next()).message, expected);
    await severalLooks();
    assert.deepEqual([watcher.events, watcher.current.value.n], [[], 1]);
  }
  dir.write("app.json", '{"n": 2}');
  assert.deepEqual(await watcher.next(), [1, 2]);
});

test("watchConfig() stays quiet for an edit that changes no setting", async () => {
  using dir = tempDir({ "config.json": '{"n": 1}' });
  using watcher = watch({ dir: dir.path, args: ["--n=5"] });
  dir.write("config.json", '{"n": 2} // the flag wins');
  await severalLooks();
  assert.deepEqual(watcher.events, []);
});

test("watchConfig() reports what onChange throws, and goes on", async () => {
  using dir = tempDir();
  const onChange = ({ value }) => value.n === 1 ? assert.fail("1") : Promise.reject("2");
  using watcher = watch({ dir: dir.path }, { onChange });
  for (const n of [1, 2]) {
    dir.write("config.json", `{"n": ${n}}`);
    assert.equal((await watcher.next()).message, `${n}`);
    assert.equal(watcher.current.value.n, n);
  }
});

test("watchConfig() stops on close() and on an abort", async () => {
  using dir = tempDir();
  const controller = new AbortController();
  using closed = watch({ dir: dir.path });
  using aborted = watch({ dir: dir.path }, { signal: controller.signal });
  using open = watch({ dir: dir.path });
  closed.close();
  controller.abort(new Error("stop"));
  dir.write("config.json", '{"n": 1}');
  assert.deepEqual(await open.next(), [0, 1]);
  await severalLooks();
  assert.deepEqual([closed.events, aborted.events], [[], []]);
  assert.throws(() => watch({}, { signal: controller.signal }), { message: "stop" });
});

test("watchConfig() throws if the first load fails, or an argument is wrong", () => {
  using dir = tempDir({ "config.json": "{" });
  assert.throws(() => watch({ dir: dir.path }), { name: "ParseError" });
  assert.throws(() => watchConfig({}), { name: "TypeError", message: /"onChange"/ });
  assert.throws(() => watchConfig({}, () => {}, { interval: -1 }), RangeError);
});

test("watchConfig() does not keep the process alive", async () => {
  const { status, stderr } = await runScript(`
    import { watchConfig } from "@/config/watch_config.ts";
    watchConfig({}, () => {});
  `);
  assert.equal(status, 0, stderr);
});

test("watchConfig() reads flags and variables only once", async () => {
  using dir = tempDir();
  const [args, env] = [["--a=1"], { B: "1" }];
  using watcher = watch({ dir: dir.path, defaults: { n: 0, a: 0, b: 0 }, args, env });
  [args[0], env.B] = ["--a=2", "2"];
  dir.write("config.json", '{"n": 1}');
  await watcher.next();
  assert.deepEqual(watcher.current.value, { n: 1, a: 1, b: 1 });
});
