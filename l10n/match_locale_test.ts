import assert from "node:assert/strict";
import { test } from "node:test";
import { matchLocale } from "./match_locale.ts";

test("matchLocale() serves the first language that it can, before a later exact match", () => {
  assert.equal(matchLocale("pt-BR,it;q=0.2", ["it", "pt"], "en"), "pt");
  assert.equal(matchLocale("fi,it;q=0.2", ["pt", "it"], "en"), "it");
  assert.equal(matchLocale("fi,*;q=0.1", ["fil", "it"], "en"), "en");
});

test("matchLocale() prefers the tag, then a parent, then a relative", () => {
  assert.equal(matchLocale("pt-br", ["pt", "pt_BR"], "en"), "pt_BR");
  assert.equal(matchLocale("pt-BR", ["pt-PT", "pt"], "en"), "pt");
  assert.equal(matchLocale("pt-BR", ["it", "pt-PT"], "en"), "pt-PT");
  assert.equal(matchLocale("de", ["de-CH", "de-DE"], "en"), "de-DE");
  assert.equal(matchLocale("en-NZ,en-GB;q=0.5", ["en-US", "en-GB"], "it"), "en-GB");
});

test("matchLocale() minds scripts", () => {
  assert.equal(matchLocale("zh-Hant-TW", ["zh", "zh-Hant"], "en"), "zh-Hant");
  assert.equal(matchLocale("zh-TW", ["zh", "zh-Hant"], "en"), "zh-Hant");
  assert.equal(matchLocale("zh-Hant", ["zh-CN", "zh-TW"], "en"), "zh-TW");
  assert.equal(matchLocale("zh-TW", ["zh-CN"], "en"), "en");
  assert.equal(matchLocale("zh-Hant-TW", ["zh"], "en"), "zh");
});

test("matchLocale() does not choose what the header refuses", () => {
  assert.equal(matchLocale("pt-BR,pt;q=0,it;q=0.1", ["pt", "it"], "en"), "it");
});

test("matchLocale() takes tags, requests, or nothing", () => {
  const available = ["it", "pt"];
  const request = new Request("http://localhost/", { headers: { "accept-language": "pt" } });
  assert.equal(matchLocale(request, available, "en"), "pt");
  assert.equal(matchLocale({ headers: { "accept-language": "pt" } }, available, "en"), "pt");
  assert.equal(
    matchLocale({ headers: { "Accept-Language": ["fi", "it"] } }, available, "en"),
    "it",
  );
  assert.equal(matchLocale(["?", undefined, "PT-br", "it"], available, "en"), "pt");
  for (const none of [null, undefined, [], { headers: {} }, new Request("http://localhost/")]) {
    assert.equal(matchLocale(none, available, null), null);
  }
});

test("matchLocale() copes with tags that Intl refuses", () => {
  assert.equal(matchLocale("en-a-b-1", ["en-US"], "it"), "en-US");
  assert.equal(matchLocale("x-pirate-old", ["x-pirate"], "it"), "x-pirate");
});

test("matchLocale() refuses bad arguments and long headers", () => {
  assert.throws(() => matchLocale(5, ["en"], "en"), /"wanted"/);
  assert.throws(() => matchLocale("en", "en", "en"), /"available"/);
  assert.throws(() => matchLocale("en", [1], "en"), /"available\[0\]"/);
  const request = { headers: { "accept-language": `${"fi,".repeat(6000)}it` } };
  assert.throws(() => matchLocale(request, ["it"], "en"), {
    name: "LimitError",
    option: "maxHeaderLength",
  });
  assert.equal(matchLocale(request, ["it"], "en", { maxHeaderLength: 20_000 }), "it");
});
