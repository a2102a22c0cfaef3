import assert from "node:assert/strict";
import { test } from "node:test";
import createGuts from "./mod.ts";

const { bind, bindEx, bindEvent, bindF } = createGuts();

function echo(...args) {
  return [this, ...args];
}

test("bind() fixes this and the first arguments, for good", () => {
  assert.deepEqual(bind("cart", echo)(), ["cart"]);
  assert.deepEqual(bind("cart", echo, 1, 2).call("other", 3), ["cart", 1, 2, 3]);
  assert.deepEqual(bind("outer", bind("cart", echo, 1), 2)(3), ["cart", 1, 2, 3]);
});

test("bindEx() passes the caller first, through a second binding too", () => {
  assert.deepEqual(bindEx("cart", echo, 1).call("button", 2), ["cart", "button", 1, 2]);
  assert.deepEqual(bind("form", bindEx("cart", echo, 1), 2)(3), ["cart", "form", 1, 2, 3]);
});

test("bindEx() gives the global object as the caller of a plain call", () => {
  assert.equal(bindEx("cart", echo)()[1], globalThis);
});

test("bindEvent() keeps the event ahead of the fixed arguments", () => {
  assert.deepEqual(bindEvent("row", echo, 1)("click", 2), ["row", "click", 1, 2]);
});

test("bindEvent() makes a listener that can be added and removed", () => {
  const row = { seen: [] };
  const listener = bindEvent(row, function (event, mark) {
    this.seen.push(event.type + mark);
  }, "!");
  const target = new EventTarget();
  target.addEventListener("pick", listener);
  target.dispatchEvent(new Event("pick"));
  target.removeEventListener("pick", listener);
  target.dispatchEvent(new Event("pick"));
  assert.deepEqual(row.seen, ["pick!"]);
});

test("bindF() gives its fixed arguments to the callback, and not to the target", () => {
  let seen;
  const wrapped = bindF(
    echo,
    function (...args) {
      seen = [this, ...args];
    },
    "fixed",
    undefined,
  );
  assert.deepEqual(wrapped.call("button", 1), ["button", 1]);
  assert.deepEqual(seen, ["button", echo, "fixed", undefined, 1]);
});

test("bindF() skips the target for false, and for no other value", () => {
  assert.equal(bindF(assert.fail, () => false)(), undefined);
  for (const verdict of [0, "", null, undefined, true, {}]) {
    assert.deepEqual(bindF(echo, () => verdict).call("button", 1), ["button", 1]);
  }
});

test("bindF() lets the callback call the target itself", () => {
  const calls = [];
  bindF((n) => calls.push(n), (target, n) => target(n * 2) && false)(4);
  assert.deepEqual(calls, [8]);
});

test("bindF() appends args and changes context as the callback says", () => {
  assert.deepEqual(bindF(echo, () => ({ args: [2, [3]] })).call("a", 1), ["a", 1, 2, [3]]);
  assert.deepEqual(bindF(echo, () => ({ context: "b" })).call("a", 1), ["b", 1]);
  const swapped = bindF(echo, function () {
    return { args: [this], context: "b" };
  });
  assert.deepEqual(swapped.call("a", 1), ["b", 1, "a"]);
});

test("bindF() runs only the callback when the target is missing", () => {
  for (const missing of [undefined, null, false]) {
    let seen;
    assert.equal(bindF(missing, (...args) => void (seen = args))(1), undefined);
    assert.deepEqual(seen, [undefined, 1]);
  }
});

test("the binders refuse what is not a function", () => {
  for (const binder of [bind, bindEx, bindEvent, bindF]) {
    assert.throws(() => binder(echo, "save"), /must be a function, got "save"/);
  }
});
