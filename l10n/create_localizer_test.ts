import assert from "node:assert/strict";
import { test } from "node:test";
import { sprintf } from "sprintf-js";
import { fc } from "../tests/support/property.ts";
import { createLocalizer } from "./create_localizer.ts";

const fill = (message, ...args) => createLocalizer({ en: { message } }, "en")("message", ...args);

test("createLocalizer() looks in the locale, its parents, then the fallbacks", () => {
  const catalogs = {
    pt_BR: { a: "br", b: null, empty: "" },
    PT: { a: "pt", b: "pt", empty: "pt" },
    es: { b: "es", c: "es" },
    en: { c: "en", d: "en" },
  };
  const t = createLocalizer(catalogs, "pt-br", { fallback: ["es-MX", "en"] });
  assert.deepEqual(["a", "b", "c", "d", "empty"].map((key) => t(key)), [
    "br",
    "pt",
    "es",
    "en",
    "",
  ]);
  assert.equal(createLocalizer(catalogs, "fi", { fallback: "en" })("c"), "en");
});

test("createLocalizer() gives a missing key back as text, or asks onMissing", () => {
  const t = createLocalizer({ en: JSON.parse('{"__proto__": "own"}') }, "en");
  for (const key of ["absent", "constructor", "100% %s"]) assert.equal(t(key, 1), key);
  assert.equal(t("__proto__"), "own");
  assert.equal(createLocalizer({}, "en", { onMissing: (key) => `[${key}]` })("a"), "[a]");
});

test("createLocalizer() chooses a variant by value, then plural category, then other", () => {
  const files = { 0: "none", one: "%d one", few: "%d few", many: "%d many", other: "%s other" };
  const t = createLocalizer({ pl: { files } }, "pl");
  assert.deepEqual([0, 1, 22, 5, 1.5, "3", 2n, "constructor", ""].map((n) => t("files", n)), [
    "none",
    "1 one",
    "22 few",
    "5 many",
    "1.5 other",
    "3 few",
    "2 few",
    "constructor other",
    " other",
  ]);
  assert.equal(fill({ true: "on", false: "off" }, false), "off");
  assert.equal(fill({ null: "nobody", other: "%s" }, null), "nobody");
  assert.equal(fill({ one: "%(count)d cat", other: "%(count)d cats" }, { count: 1 }), "1 cat");
  assert.equal(fill({ one: "a cat" }, 2), "message");
});

test("createLocalizer() uses the plural rules of the language that supplies the message", () => {
  const cats = { one: "one", other: "other" };
  assert.equal(createLocalizer({ fr: { cats } }, "fr")("cats", 0), "one");
  assert.equal(createLocalizer({ en: { cats } }, "fr", { fallback: "en" })("cats", 0), "other");
  assert.equal(createLocalizer({ pt: { cats } }, "pt-PT")("cats", 0), "other");
  assert.equal(createLocalizer({ fr: { cats } }, "fr-a")("cats", 0), "one");
  assert.equal(createLocalizer({ "x-pirate": { cats } }, "x-pirate")("cats", 1), "one");
});

test("createLocalizer() fills templates as sprintf does", () => {
  assert.equal(fill("%2$s, %1$s: 100%%", "a", "b"), "b, a: 100%");
  assert.equal(
    fill("%(users[1].name)s of %(users.length)d", { users: [{}, { name: "Bo" }] }),
    "Bo of 2",
  );
  assert.equal(fill("%c %j %t", 65, { a: 1 }, 0), 'A {"a":1} false');
  const placeholder = fc.tuple(
    ...[["%", "%1$"], ["", "+"], ["", "0", "'_"], ["", "-"], ["", "9"], ["", ".2"], [
      ..."bdiefgosuxX",
    ], ["", " %% "]]
      .map((choices) => fc.constantFrom(...choices)),
  ).map((parts) => parts.join(""));
  // Between -1 and 0, sprintf-js writes "-0" for "%d".
  const number = fc.integer().map((n) => n / 8).filter((n) => n <= -1 || n >= 0);
  fc.assert(fc.property(placeholder, placeholder, number, number, (a, b, x, y) => {
    assert.equal(fill(a + b, x, y), sprintf(a + b, x, y));
  }));
});

test("createLocalizer() never reads an argument as a template", () => {
  assert.equal(fill("%s and %s", "%s $& %(a)s", "%"), "%s $& %(a)s and %");
});

test("createLocalizer() lets no template call a function or reach a prototype", () => {
  let calls = 0;
  const user = { remove: () => calls++ };
  for (const path of ["remove", "constructor.name", "__proto__", "toString", "a.b.c"]) {
    assert.throws(() => fill(`%(${path})s`, user), {
      name: "TypeError",
      message: /localize "message"/,
    });
  }
  assert.throws(() => fill("%s", user.remove), TypeError);
  assert.equal(calls, 0);
});

test("createLocalizer() refuses an argument that would be shown wrongly", () => {
  assert.throws(() => fill("%s %2$s", "a"), /"%2\$s" must be given a value to show, got undefined/);
  for (const value of [null, "", "abc", [], true]) {
    assert.throws(() => fill("%d", value), TypeError);
  }
  for (
    const [template, value] of [["%d", NaN], ["%d", 1e21], ["%d", 2n ** 64n], ["%x", 2 ** 32], [
      "%c",
      0x1f600,
    ]]
  ) {
    assert.throws(() => fill(template, value), RangeError);
  }
  assert.equal(fill("%d %d", 1e-7, -0.5), "0 0");
  assert.throws(() => fill("%j", 1n), {
    name: "TypeError",
    message: /localize "message": "%j" cannot show 1n/,
  });
});

test("createLocalizer() names the key and the place of a fault in a template", () => {
  assert.throws(() => fill("Sale!\n50% off"), {
    name: "ParseError",
    line: 2,
    column: 3,
    message: /"message".*"%%"/,
  });
  assert.throws(() => fill("%999999999s", "a"), { name: "LimitError", limit: 1000 });
  assert.throws(() => fill("%.101f", 1), { name: "LimitError", limit: 100 });
  for (const message of [7, ["a"], { other: {} }]) assert.throws(() => fill(message), TypeError);
});

test("createLocalizer() gets through megabytes of template", () => {
  for (const [start, filler] of [["%", "0"], ["%", "1"], ["%(", "a"], ["", "%("], ["%.", "1"]]) {
    assert.throws(() => fill(`${start}${filler.repeat(1e6)}!`), { name: "ParseError" });
  }
  assert.equal(fill("%%".repeat(500_000)).length, 500_000);
});

test("createLocalizer() refuses bad arguments", () => {
  assert.throws(() => createLocalizer(null, "en"), /"catalogs"/);
  assert.throws(() => createLocalizer({ en: "a" }, "en"), /"catalogs.en"/);
  assert.throws(() => createLocalizer({}, "en,fr"), { name: "RangeError", message: /"locale"/ });
  assert.throws(() => createLocalizer({}, "en", { fallback: 1 }), /"fallback"/);
  assert.throws(() => createLocalizer({}, "en")(1), /"key"/);
});
