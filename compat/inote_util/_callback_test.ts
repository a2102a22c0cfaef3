import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../../tests/support/child.ts";
import { callBack } from "./_callback.ts";
import { calledBack } from "./testdata/support.ts";

test("callBack() reports a result, a rejection or a throw, and never at once", async () => {
  let isEarly = true;
  const outcome = calledBack((done) => callBack((...args) => done(isEarly, ...args), () => 7));
  isEarly = false;
  assert.deepEqual(await outcome, [false, null, 7]);
  const error = new Error("no");
  assert.deepEqual(await calledBack((done) => callBack(done, () => Promise.reject(error))), [
    error,
    null,
  ]);
  const [wrapped] = await calledBack((done) =>
    callBack(done, () => {
      throw "text";
    })
  );
  assert.equal(wrapped.message, "text");
});

test("callBack() makes a callback's throw, or a failure without one, an uncaught exception", async () => {
  const { stdout } = await runScript(`
    import process from "node:process";
    import { callBack } from "@/compat/inote_util/_callback.ts";
    process.on("uncaughtException", (error) => console.log("uncaught", error.message));
    process.on("unhandledRejection", () => console.log("rejection"));
    callBack(() => { console.log("called"); throw new Error("mine"); }, () => 1);
    setTimeout(() => callBack(undefined, () => Promise.reject(new Error("unheard"))), 1);
  `);
  assert.equal(stdout, "called\nuncaught mine\nuncaught unheard\n");
});
