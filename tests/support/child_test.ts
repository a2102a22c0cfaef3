import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { runScript, startScript } from "./child.ts";
import { serve } from "./http.ts";

test("a script runs on the platform of its test, with project files, input and fetch", async () => {
  await using server = await serve((_, response) => response.end("served"));
  const { stdout, stderr } = await runScript(
    `import process from "node:process";
    import { readStdin } from "@/process/read_stdin.ts";
    using _: Disposable = { [Symbol.dispose]: () => console.log("disposed") };
    const body = await (await fetch("${server.url}")).text();
    console.log(process.platform, process.version, await readStdin(), body);`,
    { input: "given" },
  );
  assert.equal(stdout, `${process.platform} ${process.version} given served\ndisposed\n`, stderr);
});

test("a script is killed when its block ends", async () => {
  let done;
  {
    await using child = startScript('console.log("up"); setInterval(() => {}, 1000);');
    await child.printed(/up/);
    done = child.done;
  }
  assert.equal((await done).signal, "SIGKILL");
});
