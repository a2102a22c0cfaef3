import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { runScript, startScript } from "../tests/support/child.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readStdin, readStdinSync } from "./read_stdin.ts";

const TEXT = "café 日本 😀\r\nend";

/** A script that calls the function once for each set of options, and prints what came. */
function script(name, calls, before = "") {
  return `
    import process from "node:process";
    import { ${name} as read } from "@/process/read_stdin.ts";
    ${before}
    for (const options of ${calls}) {
      try {
        const got = await read(options);
        console.log(JSON.stringify(got.constructor === Uint8Array ? [...got] : got));
      } catch (error) {
        console.log(JSON.stringify(error.name + ": " + error.message));
      }
    }
  `;
}

function results({ stdout, stderr, status }) {
  assert.equal(status, 0, stderr);
  return stdout.trim().split("\n").map((line) => JSON.parse(line));
}

for (const name of ["readStdin", "readStdinSync"]) {
  const read = async (input, calls = "[{}]", before = "") =>
    results(await runScript(script(name, calls, before), { input }));

  test(`${name}() reads UTF-8 and UTF-16, with or without a mark`, async () => {
    const marked = `\ufeff${TEXT}`;
    const inputs = [marked, Buffer.from(TEXT, "utf16le"), Buffer.from(marked, "utf16le").swap16()];
    for (const input of inputs) assert.deepEqual(await read(input), [TEXT]);
  });

  test(`${name}() reads many chunks, and then nothing`, async () => {
    const text = "é😀\n".repeat(50_000);
    assert.deepEqual(await read(text, "[{}, {}, { bytes: true }]"), [text, "", []]);
  });

  test(`${name}() takes a code page only by the encoding option`, async () => {
    const input = Buffer.from("a\ncafé;café;café", "latin1");
    const calls = '[{ endByte: 59 }, { endByte: 59, encoding: "windows-1252" }, { bytes: true }]';
    const [error, ...rest] = await read(input, calls);
    assert.match(error, /^ParseError: .*"encoding".*\(<stdin>:2:4\)$/);
    assert.deepEqual(rest, ["café", [0x63, 0x61, 0x66, 0xe9]]);
  });

  test(`${name}() stops at the end byte while the input stays open`, async () => {
    const child = startScript(script(name, "[{ endByte: 4 }, { endByte: 4 }, { endByte: 4 }]"));
    child.process.stdin.write("one\x04\x04tw");
    await child.printed(/""/);
    child.process.stdin.write("o\x04");
    assert.deepEqual(results(await child.done), ["one", "", "two"]);
  });

  test(`${name}() waits for a slow writer on a non-blocking pipe`, async () => {
    const child = startScript(script(name, "[{}]", 'process.stdin; console.log("0");'));
    await child.printed(/0/);
    for (const byte of Buffer.from("é!")) {
      await setTimeout(20);
      child.process.stdin.write(Uint8Array.of(byte));
    }
    child.process.stdin.end();
    assert.deepEqual(results(await child.done), [0, "é!"]);
  });

  test(`${name}() reads a file, and no input`, { skip: process.platform === "win32" }, async () => {
    using dir = tempDir({ "in.txt": TEXT });
    for (const [file, text] of [[dir.at("in.txt"), TEXT], ["/dev/null", ""]]) {
      const wrapper = ["sh", "-c", 'exec "$@" < "$0"', file];
      assert.deepEqual(results(await runScript(script(name, "[{}]"), { wrapper })), [text]);
    }
  });

  test(`${name}() stops past maxBytes`, async () => {
    const [fits, error] = await read("abc;abcd", "[{ maxBytes: 3, endByte: 59 }, { maxBytes: 3 }]");
    assert.equal(fits, "abc");
    assert.match(error, /^LimitError: .*more than 3 bytes; raise "maxBytes"/);
  });
}

test("readStdin() lets the process end after an abort", async () => {
  const calls = `[{ signal: controller.signal }]`;
  const before = `const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("stop")), 20);`;
  assert.deepEqual(results(await runScript(script("readStdin", calls, before))), ["Error: stop"]);
});

test("readStdin() keeps what an aborted call had read", async () => {
  const before = `const controller = new AbortController();
    process.stdin.once("data", () => setTimeout(() => controller.abort(new Error("stop"))));`;
  const child = startScript(script("readStdin", "[{ signal: controller.signal }, {}]", before));
  child.process.stdin.write("first ");
  await child.printed(/stop/);
  child.process.stdin.end("second");
  assert.deepEqual(results(await child.done), ["Error: stop", "first second"]);
});

test("readStdin() works after setEncoding()", async () => {
  const source = script("readStdin", "[{}]", 'process.stdin.setEncoding("utf8");');
  assert.deepEqual(results(await runScript(source, { input: TEXT })), [TEXT]);
});

test("readStdin() and readStdinSync() refuse wrong options before reading", async () => {
  for (const options of [{ endByte: 256 }, { maxBytes: -1 }, { encoding: "klingon" }]) {
    const expected = { name: "RangeError", message: new RegExp(Object.keys(options)[0]) };
    await assert.rejects(readStdin(options), expected);
    assert.throws(() => readStdinSync(options), expected);
  }
});
