// Feeds mutated input to every reader of outside text. Each input must give a result or a
// documented error, in good time.
//
//   deno task fuzz [--seconds 10] [--seed text] [reader …]

import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { loadConfig, randomInt, randomString, sample, seededRandom } from "../mod.ts";
import { TEXT_READERS, type TextReader, tryReader } from "../tests/support/text_readers.ts";
import { commandFor } from "./runtime.ts";

const SLOW_MS = 2000;
const ODD = [
  "\0",
  "\r",
  "\n",
  "\ud800",
  "\u2028",
  "“",
  "__proto__",
  "constructor",
  "9".repeat(30),
  "1e999",
];

const { value: { seconds, seed, child }, positionals } = loadConfig({
  defaults: { seconds: 10, seed: randomString(8), child: false },
  env: {},
  dir: false,
});
const random = seededRandom(seed);
const upTo = (max: number): number => randomInt(0, max, { random });
const oneOf = <T>(items: readonly T[]): T => sample(items, { random })!;

function mutate(text: string, { samples }: TextReader): string {
  const start = upTo(text.length);
  const end = Math.min(text.length, start + upTo(4));
  const donor = oneOf(samples);
  const replacement = oneOf([
    () => "",
    () => oneOf(ODD),
    () => String.fromCharCode(upTo(255)),
    () => donor.slice(upTo(donor.length)).slice(0, 1 + upTo(8)),
    () => text.slice(start, end).repeat(upTo(50) === 0 ? upTo(50_000) : upTo(4)),
  ])();
  return text.slice(0, start) + replacement + text.slice(end);
}

function fuzz(name: string, reader: TextReader): void {
  const end = performance.now() + seconds * 1000;
  let count = 0;
  for (; performance.now() < end; count++) {
    let text = oneOf(reader.samples);
    for (let edits = upTo(5); edits >= 0; edits--) text = mutate(text, reader);
    const start = performance.now();
    try {
      tryReader(reader, text);
      if (performance.now() - start > SLOW_MS) throw new Error(`It took over ${SLOW_MS} ms`);
    } catch (cause) {
      const shown = JSON.stringify(text.replace(/(.{1,4}?)\1{20,}/gs, "$1$1$1…"));
      throw new Error(`${name} fails on ${text.length} characters: ${shown}`, { cause });
    }
  }
  console.log(`${name}: ${count} inputs`);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(TEXT_READERS)) {
  if (!Object.hasOwn(TEXT_READERS, name)) throw new Error(`There is no reader "${name}"`);
  if (child) {
    fuzz(name, TEXT_READERS[name]!);
    continue;
  }
  // In a process of its own, which can be stopped if it hangs.
  const [program, ...args] = commandFor(fileURLToPath(import.meta.url));
  const { status } = spawnSync(program, [
    ...args,
    "--child",
    `--seconds=${seconds}`,
    `--seed=${seed}`,
    name,
  ], {
    stdio: "inherit",
    timeout: (seconds + 30) * 1000,
    killSignal: "SIGKILL",
  });
  if (status !== 0) {
    console.error(`${name} ${status === null ? "hung" : "failed"}; repeat it with --seed ${seed}`);
    process.exitCode = 1;
  }
}
