import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { parseAcceptLanguage } from "./parse_accept_language.ts";

test("parseAcceptLanguage() sorts by quality, and keeps equals in order", () => {
  assert.deepEqual(parseAcceptLanguage("de;q=0.5, fr , en ; Q = .9,it;q=0.5,nl;q=7"), [
    "fr",
    "nl",
    "en",
    "de",
    "it",
  ]);
});

test("parseAcceptLanguage() writes tags in their customary case", () => {
  assert.deepEqual(parseAcceptLanguage("ZH-hant-tw,pt_br,es-419,de-ch-1996,en-u-CA-roc"), [
    "zh-Hant-TW",
    "pt-BR",
    "es-419",
    "de-CH-1996",
    "en-u-ca-roc",
  ]);
});

test("parseAcceptLanguage() drops refusals, repeats, the wildcard and rubbish", () => {
  const header =
    "fr;q=0,it;q=0.000,*,,en;q=0.1,de;q=0.5,EN,../etc,<b>,nl;q=x,sv;q=-1,da;q=,__proto__";
  assert.deepEqual(parseAcceptLanguage(header), ["en", "de"]);
  for (const missing of ["", null, undefined]) assert.deepEqual(parseAcceptLanguage(missing), []);
  assert.throws(() => parseAcceptLanguage(["en"]), TypeError);
});

test("parseAcceptLanguage() gives a list that reads back as itself, for any header", () => {
  const unit = fc.constantFrom("en", "Hant", "-", "_", ",", ";q=", "0", ".5", " ", "*", "x");
  fc.assert(fc.property(fc.string({ unit }), (header) => {
    const tags = parseAcceptLanguage(header);
    assert.deepEqual(parseAcceptLanguage(tags.join()), tags);
  }));
});

test("parseAcceptLanguage() limits the length of the header", () => {
  assert.deepEqual(parseAcceptLanguage("en".padEnd(16_384)), ["en"]);
  assert.throws(() => parseAcceptLanguage("en".padEnd(16_385)), {
    name: "LimitError",
    limit: 16_384,
    message: /"maxHeaderLength"/,
  });
  assert.throws(() => parseAcceptLanguage("en", { maxHeaderLength: 0 }), RangeError);
});

test("parseAcceptLanguage() gets through megabytes when allowed to", () => {
  for (const [start, filler] of [["", "a-"], ["", ","], ["x;q=", "1"], ["x;q=", " "], ["", ";"]]) {
    const header = `en,${start}${filler.repeat(1e6)}!`;
    assert.deepEqual(parseAcceptLanguage(header, { maxHeaderLength: Infinity }), ["en"]);
  }
});
