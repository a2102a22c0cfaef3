// Holds the tables of docs/migrating.md to the code, on both sides.

import assert from "node:assert/strict";
import { test } from "node:test";
import crypto from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import * as modern from "../mod.ts";
import { ROOT } from "../tools/runtime.ts";
import { PORTABLE_TOPICS, SYSTEM_TOPICS } from "../tools/structure.ts";
import guy from "./guy/mod.ts";
import { createTypes } from "./guy/types.ts";
import inote from "./inote_util/mod.ts";
import rods from "./rods_node_util/mod.ts";
import createGuts from "./simple_guts/mod.ts";

const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

/** Each table, with the holders that its heading names, and the code in its two columns. */
const TABLES = readFileSync(join(ROOT, "docs/migrating.md"), "utf8")
  .split("\n## Modern equivalents")[1].split("\n### ").slice(1)
  .map((section) => {
    const [heading, ...lines] = section.split(/\r?\n/);
    const rows = lines.filter((line) => line.startsWith("| `")).map((line) => line.split("|"));
    return {
      holders: heading.replace(/^inote-util: | names$/, "").split(", "),
      // What is in quotes is an event.
      old: rows.flatMap((row) => codeIn(row[1])).filter((name) => !name.startsWith('"')),
      cells: rows.map((row) => codeIn(row[2])),
    };
  });

const keysOf = (...objects) => objects.flatMap((object) => Object.keys(object));
const under = (prefix, object) => keysOf(object).map((key) => `${prefix}.${key}`);

function isBorrowed(name) {
  return Object.values(inote).some((other) =>
    other !== inote.Util && other[name] === inote.Util[name]
  );
}

/** The members of each legacy holder, and of the objects that it makes. */
const LEGACY = {
  ...modern.mapValues(inote, (holder) => keysOf(holder.prototype ?? holder)),
  config: keysOf(inote.config, inote.config.init()),
  ExceptionThrownError: ["ExceptionThrownError"],
  TimeoutError: ["TimeoutError"],
  SimpleCache: keysOf(new inote.SimpleCache()),
  Stopwatch: keysOf(
    inote.Stopwatch,
    inote.Stopwatch.start().lap(),
    inote.Stopwatch.start().lap().stop(),
  ),
  Util: keysOf(inote.Util).filter((name) => !isBorrowed(name)),
  guy: [
    ...Object.entries({ ...guy, types: createTypes() }).flatMap((entry) => under(...entry)),
    "nowait",
  ],
  "simple-guts": [...keysOf(createGuts()), "multiple"],
  "rods-node-util": [
    ...keysOf(rods, rods.Stopwatch.start().stop()).filter((name) => name !== "Stopwatch"),
    ...under("Stopwatch", rods.Stopwatch),
  ],
};

/** Whether a name, which may have dots, is exported or is the platform's. */
function exists(name) {
  const [first, ...rest] = name.split(".");
  const start = { crypto, process, ...modern }[first] ?? globalThis[first];
  const last = rest.pop();
  const holder = rest.reduce((value, key) => value?.[key], start);
  if (holder === undefined) return false;
  return last === undefined || last in holder || last in (holder.prototype ?? {});
}

/** The options, events and members that are declared in the topic which exports `name`. */
async function declaredBeside(name) {
  for (const topic of [...PORTABLE_TOPICS, ...SYSTEM_TOPICS]) {
    if (!(name in await import(`../${topic}/mod.ts`))) continue;
    return readdirSync(join(ROOT, topic), { recursive: true })
      .filter((file) => /(?<!_test)\.ts$/.test(file))
      .map((file) => readFileSync(join(ROOT, topic, file), "utf8"))
      .flatMap((code) => code.match(/(?<=^ {2}(?:readonly )?)\w+(?=\??[:(<])/gm) ?? []);
  }
  return [];
}

test("the migration guide has a table for each legacy holder", () => {
  assert.deepEqual(TABLES.flatMap(({ holders }) => holders).sort(), keysOf(LEGACY).sort());
});

test("each table lists just the legacy names of its holders", () => {
  for (const { holders, old } of TABLES) {
    const names = new Set(holders.flatMap((holder) => LEGACY[holder]));
    assert.deepEqual(old.toSorted(), [...names].sort());
  }
});

test("each modern name exists, or is an option or member of the one before it", async () => {
  const unknown = [];
  for (const cell of TABLES.flatMap(({ cells }) => cells)) {
    let owner = "";
    for (const [name] of cell.map((code) => code.split(":"))) {
      if (exists(name)) owner = name.split(".")[0];
      else if (!(await declaredBeside(owner)).includes(name)) unknown.push(name);
    }
  }
  assert.deepEqual(unknown, []);
});
