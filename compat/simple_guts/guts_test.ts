import assert from "node:assert/strict";
import { test } from "node:test";
import createGuts, * as entry from "./mod.ts";

/** Sets global variables, and takes away all new ones when its `using` block ends. */
function withGlobals(values = {}) {
  const before = new Set(Reflect.ownKeys(globalThis));
  Object.assign(globalThis, values);
  const added = () => Reflect.ownKeys(globalThis).filter((key) => !before.has(key));
  return { added, [Symbol.dispose]: () => added().forEach((key) => delete globalThis[key]) };
}

test("simple-guts offers its factory to import and to require()", () => {
  assert.equal(entry["module.exports"], createGuts);
});

test("the factory makes a private namespace with every member", () => {
  using globals = withGlobals();
  const guts = createGuts();
  assert.equal(
    Object.keys(guts).sort().join(" "),
    "$env _ bind bindEvent bindEx bindF core descend drain emptyFn extend global object",
  );
  assert.equal(guts.core, "NS");
  assert.deepEqual(guts.$env, { namespace: "NS", core: "NS" });
  assert.equal(guts.global, globalThis);
  assert.equal(guts.emptyFn(1, 2), undefined);
  assert.deepEqual(globals.added(), []);
});

test("the factory's namespaces can be extended, and share nothing", () => {
  const shop = createGuts({ core: "Shop" });
  shop.extend(shop, { open: () => "open", drain: null });
  assert.deepEqual([shop.core, shop.open()], ["Shop", "open"]);
  const other = createGuts(null);
  assert.deepEqual([other.open, other.multiple], [undefined, undefined]);
  assert.deepEqual(other.drain({ a: 1 }), {});
});

test("the factory reads $env, and without useGlobals changes nothing global", () => {
  using globals = withGlobals({ $env: { core: "Page", namespace: "page", theme: "dark" } });
  assert.equal(createGuts().core, "Page");
  assert.equal(createGuts({ core: undefined }).core, "Page");
  const config = Object.freeze({ core: "Widget", size: 2 });
  assert.deepEqual(createGuts(config).$env, { ...config, namespace: "page", theme: "dark" });
  assert.deepEqual(globalThis.$env, { core: "Page", namespace: "page", theme: "dark" });
  assert.deepEqual(globals.added(), ["$env"]);
});

test("useGlobals defines the namespace and $env", () => {
  using globals = withGlobals();
  const guts = createGuts({ useGlobals: true, namespace: "shop", core: "Shop" });
  assert.deepEqual(globals.added().sort(), ["$env", "shop"]);
  assert.equal(globalThis.shop, guts);
  assert.equal(globalThis.$env, guts.$env);
  assert.deepEqual([guts.core, guts.$env.core, guts.multiple], ["Shop", "Shop", undefined]);
});

test("useGlobals in $env names the namespace NS, and keeps that $env", () => {
  const block = { useGlobals: 1 };
  using _ = withGlobals({ $env: block });
  createGuts({ useGlobals: false });
  assert.equal(globalThis.NS, undefined);
  assert.equal(createGuts(), globalThis.NS);
  assert.equal(globalThis.NS.$env, block);
  assert.equal(globalThis.$env, block);
  assert.equal(block.core, "NS");
});

test("useGlobals works from a frozen $env", () => {
  using _ = withGlobals({ $env: Object.freeze({ useGlobals: true, namespace: "shop" }) });
  assert.equal(createGuts(), globalThis.shop);
  assert.equal(globalThis.shop.$env.core, "NS");
});

test("a second global start sets multiple, and keeps the program's members", () => {
  using _ = withGlobals({ $env: { useGlobals: true, namespace: "shop" }, shop: { cart: [] } });
  const first = createGuts();
  assert.deepEqual([first.multiple, first.cart], [undefined, []]);
  first.drain = "replaced";
  assert.equal(createGuts(), first);
  assert.deepEqual([first.multiple, first.drain], [true, "replaced"]);
});

test("the factory takes __proto__ as a name like any other", () => {
  const prototype = Object.getPrototypeOf(globalThis);
  using _ = withGlobals();
  const guts = createGuts({ useGlobals: true, namespace: "__proto__", ["__proto__"]: { a: 1 } });
  assert.equal(Object.getOwnPropertyDescriptor(globalThis, "__proto__").value, guts);
  assert.equal(Object.getPrototypeOf(globalThis), prototype);
  assert.deepEqual([guts.$env.a, {}.core], [undefined, undefined]);
});

test("the factory refuses bad settings, and overwrites no variable", () => {
  using globals = withGlobals({ total: 5 });
  assert.throws(() => createGuts("Shop"), /"config" must be an object, got "Shop"/);
  assert.throws(() => createGuts({ useGlobals: true, namespace: 1 }), /must be a string, got 1/);
  assert.throws(() => createGuts({ useGlobals: true, namespace: "total" }), /got "total"/);
  assert.deepEqual([globals.added(), globalThis.total], [["total"], 5]);
});
