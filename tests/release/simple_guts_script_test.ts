import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../../tools/runtime.ts";
import { openBrowser, skip } from "../support/browser.ts";

const TAG = '<script src="/simple-guts.js"></script>';

function openPage(html) {
  return openBrowser({
    "/": `<!doctype html>
      <script>
        const errors = [];
        addEventListener("error", (event) => errors.push(event.message));
        const known = new Set(Object.getOwnPropertyNames(window));
        const newGlobals = () => Object.getOwnPropertyNames(window).filter((k) => !known.has(k));
      </script>
      ${html}`,
    "/simple-guts.js": readFileSync(join(ROOT, "dist/simple-guts.js"), "utf8"),
  });
}

test("the simple-guts script starts itself from $env, and works", { skip }, async () => {
  await using browser = await openPage(`
    <script>$env = { useGlobals: true, namespace: "shop", core: "Shop" };</script>
    ${TAG}
    <button>Buy</button>
    <script>
      const atStart = [newGlobals().sort(), shop.core, shop.$env === $env, shop.global === window];
      const cart = { log: [] };
      const button = document.querySelector("button");
      const onClick = shop.bindEvent(cart, function (event, item) {
        this.log.push(event.type + " " + item);
      }, "tea");
      button.addEventListener("click", onClick);
      button.addEventListener("click", () => onClick());
      button.addEventListener("click", shop.bindEx(cart, function (caller) {
        this.log.push(caller.tagName);
      }));
    </script>`);
  const { page } = browser;
  assert.deepEqual(await page.evaluate("atStart"), [["$env", "shop"], "Shop", true, true]);
  assert.equal(await page.evaluate("shop.multiple"), undefined);

  await page.click("button");
  assert.deepEqual(await page.evaluate("cart.log"), ["click tea", "click tea", "BUTTON"]);
  assert.deepEqual(
    await page.evaluate("shop.descend(true, { a: { b: 1 } }, { a: { c: 2 } })"),
    { a: { b: 1, c: 2 } },
  );
  assert.ok(
    await page.evaluate("shop.extend(true, { host: {} }, { host: window }).host === window"),
  );
  const timerId = "new Promise((resolve) => { const id = shop._(() => resolve(typeof id)); })";
  assert.equal(await page.evaluate(timerId), "number");
  assert.deepEqual(await page.evaluate("errors"), []);
});

test("the simple-guts script notices that it was loaded twice", { skip }, async () => {
  await using browser = await openPage(`
    <div id="shop"></div>
    <script>const $env = { useGlobals: true, namespace: "shop" };</script>
    ${TAG}
    <script>shop.cart = "kept";</script>
    ${TAG}`);
  assert.deepEqual(
    await browser.page.evaluate("[shop.multiple, shop.cart, shop instanceof Element, errors]"),
    [true, "kept", false, []],
  );
});

test("the simple-guts script defines nothing without useGlobals", { skip }, async () => {
  await using browser = await openPage(`${TAG}<script>const atStart = newGlobals();</script>`);
  assert.deepEqual(await browser.page.evaluate("[atStart, errors]"), [[], []]);
});
