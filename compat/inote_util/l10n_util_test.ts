import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { L10nUtil } from "./l10n_util.ts";
import { errorOf, resultOf } from "./testdata/support.ts";

const { parse_locale, identify_locales, expand_locales, match_locale, localize } = L10nUtil;
const { identify_and_expand_locales, load_l10n_files, make_localizer } = L10nUtil;

test("parse_locale() splits a tag into language and region", () => {
  const tags = [
    " DE-at;q=0.5",
    "fr_ca",
    "sv",
    "zh-Hant-TW",
    "es-419",
    "de-1996",
    "*",
    "",
    undefined,
  ];
  assert.deepEqual(tags.map(parse_locale), [
    ["de", "AT"],
    ["fr", "CA"],
    ["sv", null],
    ["zh", "TW"],
    ["es", "419"],
    ["de", null],
    null,
    null,
    null,
  ]);
});

test("identify_locales() lists the header as written, from any kind of request", () => {
  const header = "nl;q=0.2, de-AT, *;q=0.1, fi;q=0";
  const headers = { "accept-language": header };
  for (
    const request of [{ header: (name) => headers[name] }, { headers }, {
      headers: new Headers(headers),
    }]
  ) {
    assert.deepEqual(identify_locales(request), [["nl", null], ["de", "AT"]]);
    assert.deepEqual(identify_and_expand_locales(request).at(-1), ["de", null]);
  }
  for (const request of [null, {}, { header() {} }, { headers: { "accept-language": "*" } }]) {
    assert.equal(identify_and_expand_locales(request), null);
  }
});

test("expand_locales() adds each missing language once, after its regions", () => {
  const expand = (text) =>
    expand_locales(text.split(" ").map(parse_locale)).map((pair) => pair.join("")).join(" ");
  assert.equal(expand("de-AT de-CH fr-BE de-LI"), "deAT deCH de frBE fr deLI");
  assert.equal(expand("de-AT fr de"), "deAT fr de");
});

test("match_locale() takes the first exact match", () => {
  const available = { de: {}, "fr-BE": {}, nl: null };
  assert.equal(match_locale([["nl", null], ["de", "AT"], ["fr", "BE"]], available, "en"), "fr-BE");
  assert.equal(match_locale([["constructor", null], ["de", "AT"]], available, "en"), "en");
  assert.equal(match_locale(null, null), null);
});

test("load_l10n_files() reads files as they are saved, and lets regions inherit", async () => {
  using dir = tempDir({
    "de.json": '\ufeff{ "hi": "Hallo", "bye": "Tschüss" } // base',
    "de-AT.json": Buffer.from('\ufeff{ "hi": "Servus" }', "utf16le"),
    "__proto__.json": '{ "__proto__": 1 }',
    "notes.txt": "not JSON",
    "more.json/FR.json": '{ "hi": "Salut" }',
  });
  const catalogs = await resultOf(load_l10n_files, dir.path);
  assert.deepEqual(Object.keys(catalogs).sort(), ["__proto__", "de", "de-at"]);
  assert.deepEqual(catalogs["de-at"], { hi: "Servus", bye: "Tschüss" });
  const options = { recurse: true, pattern: /^FR/ };
  assert.deepEqual(await resultOf(load_l10n_files, dir.path, options), { fr: { hi: "Salut" } });
  dir.write("it.json", "{");
  assert.match((await errorOf(load_l10n_files, dir.path)).message, /it\.json/);
  assert.equal((await errorOf(load_l10n_files, dir.at("none"))).code, "ENOENT");
});

test("localize() fills in templates, and gives null where there is none", () => {
  const t = make_localizer({
    sum: "%s owes %.2f",
    sale: "50% off, 100%% sure",
    zero: 0,
    gap: null,
  });
  assert.equal(t("sum", "%s", 3), "%s owes 3.00");
  assert.equal(t("sum", 7n, 8n), "7 owes 8.00");
  assert.equal(t("sum", ["Bo", 3]), "Bo owes 3.00");
  assert.deepEqual([t("sale"), t("zero")], ["50% off, 100% sure", "0"]);
  for (const key of ["gap", "other", "constructor", "__proto__"]) assert.equal(t(key), null);
  assert.equal(localize(undefined, "sum"), null);
});

test("localize() chooses from a map by the first argument", () => {
  const choose = (names, values) => {
    const data = { key: Object.fromEntries(names.map((name) => [name, name])) };
    return values.map((value) => localize(data, "key", value));
  };
  assert.deepEqual(choose(["singular", "plural"], [0, 1, "1", 2.5]), [
    "plural",
    "singular",
    "singular",
    "plural",
  ]);
  assert.deepEqual(choose(["none", "one", "many", "12"], [0, 1, 3, 12]), [
    "none",
    "one",
    "many",
    "12",
  ]);
  assert.deepEqual(choose(["0", "1", "2"], [0, 1, 40, "text"]), ["0", "1", "2", null]);
  assert.deepEqual(choose(["true", "false"], [true, false, "x", null]), [
    "true",
    "false",
    "true",
    "false",
  ]);
  assert.deepEqual(choose(["null", "not-null"], [undefined, 0, {}]), [
    "null",
    "not-null",
    "not-null",
  ]);
  assert.deepEqual(choose(["red", "other"], ["red", "valueOf"]), ["red", "other"]);
});

test("L10nUtil can be made anew and extended", () => {
  class Loud extends L10nUtil.L10nUtil {
    localize(...args) {
      return super.localize(...args).toUpperCase();
    }
  }
  assert.equal(new Loud().make_localizer({ a: "hey" })("a"), "HEY");
  assert.ok(L10nUtil.init() instanceof L10nUtil.L10nUtil);
});

test("load_l10n_files() takes an encoding, and refuses a file that holds no object", async () => {
  using dir = tempDir({ "de.json": Buffer.from('{ "bye": "Tschüss" }', "latin1") });
  assert.deepEqual(await resultOf(load_l10n_files, dir.path, { encoding: "windows-1252" }), {
    de: { bye: "Tschüss" },
  });
  dir.write("de.json", '"Hallo"');
  assert.match((await errorOf(load_l10n_files, dir.path)).message, /must hold an object.*de\.json/);
});
