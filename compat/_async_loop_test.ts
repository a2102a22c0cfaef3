import assert from "node:assert/strict";
import { test } from "node:test";
import { asyncLoop } from "./_async_loop.ts";

test("asyncLoop() runs a million synchronous turns before it returns", () => {
  let turns = 0;
  let ends = 0;
  asyncLoop({
    condition: () => turns < 1_000_000,
    action: (next) => next(),
    increment: () => turns++,
    done: () => ends++,
  });
  assert.deepEqual([turns, ends], [1_000_000, 1]);
});

test("asyncLoop() keeps its order when early and late turns alternate", async () => {
  const log = [];
  let turn = 0;
  await new Promise((done) =>
    asyncLoop({
      condition: () => log.push("?") && turn < 4,
      action(next) {
        log.push(turn);
        if (turn % 2) next();
        else setTimeout(next);
      },
      increment: () => log.push("+") && turn++,
      done,
    })
  );
  assert.equal(log.join(""), "?0+?1+?2+?3+?");
});

test("asyncLoop() counts a turn once, however often it calls next", () => {
  const callbacks = [];
  let ends = 0;
  asyncLoop({
    condition: () => callbacks.length < 2,
    action: (next) => callbacks.push(next),
    done: () => ends++,
  });
  callbacks[0]();
  callbacks[0]();
  assert.deepEqual([callbacks.length, ends], [2, 0]);
  callbacks[1]();
  callbacks[1]();
  assert.equal(ends, 1);
});

test("asyncLoop() passes a throw on, and resumes if that turn calls next later", () => {
  let resume;
  let turns = 0;
  const action = (next) => {
    if (++turns > 1) return next();
    resume = next;
    throw new Error("stumbled");
  };
  assert.throws(() => asyncLoop({ condition: () => turns < 3, action }), /stumbled/);
  assert.equal(turns, 1);
  resume();
  assert.equal(turns, 3);
});
