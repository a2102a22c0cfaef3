import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { runScript } from "./support/child.ts";
import { TEXT_READERS } from "./support/text_readers.ts";

// Quadratic work on a megabyte takes many minutes, so a limit on the child catches it. The limit is
// on processor time, which a busy machine does not use up. Windows has only the watchdog.
const wrapper = process.platform === "win32" ? [] : ["sh", "-c", 'ulimit -t 180; exec "$@"', "sh"];

test("every reader of text gets through a megabyte of each of its own characters", async () => {
  const { status, stdout, stderr } = await runScript(
    `
    import { TEXT_READERS, tryReader } from "@/tests/support/text_readers.ts";
    for (const [name, reader] of Object.entries(TEXT_READERS)) {
      console.log(name);
      const [sample] = reader.samples;
      const seen = new Set();
      for (let at = 0; at < sample.length; at++) {
        const kind = sample[at].replace(/[a-z]/, "a").replace(/[A-Z]/, "A").replace(/\\d/, "1");
        if (seen.has(kind)) continue;
        seen.add(kind);
        tryReader(reader, sample.slice(0, at) + sample[at].repeat(1e6) + "\\u0001" + sample.slice(at));
      }
    }`,
    { wrapper, timeout: 1_800_000 },
  );
  assert.deepEqual([stdout.trim().split("\n"), stderr, status], [Object.keys(TEXT_READERS), "", 0]);
});
