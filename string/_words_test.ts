import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { lowerCaseWords } from "./_words.ts";

const CASES = {
  "": "",
  " _-. ": "",
  "logLevel": "log level",
  "LOG_LEVEL": "log level",
  "--log--level--": "log level",
  "XMLHttpRequest": "xml http request",
  "parseURL": "parse url",
  "isAValue": "is a value",
  "userIDs": "user ids",
  "URLsToFetch": "urls to fetch",
  "listAPIs": "list apis",
  "URLIsValid": "url is valid",
  "readJSONAsText": "read json as text",
  "HTTPUser": "http user",
  "IPv6": "ipv6",
  "parseIPv4Address": "parse ipv4 address",
  "minTLSv1_2": "min tlsv1 2",
  "HTTPEvent2": "http event2",
  "utf8Decoder": "utf8 decoder",
  "base64URL": "base64 url",
  "S3Bucket": "s3 bucket",
  "sha256sum": "sha256sum",
  "I18N_2FA": "i18n 2fa",
  "address 2": "address 2",
  "Don't stop, it’s 'fine'": "dont stop its fine",
  "ÉcoleÉlémentaire": "école élémentaire",
  "cafe\u0301E\u0301clair": "cafe\u0301 e\u0301clair",
  "имяПользователя": "имя пользователя",
  "ΟΔΟΣ_ΜΟΥ": "οδος μου",
  "ユーザーID": "ユーザー id",
  "नमस्ते दुनिया": "नमस्ते दुनिया",
  "𐐨𐐩𐐀𐐨": "𐐨𐐩 𐐨𐐨",
  "I ❤️ tea": "i tea",
};

test("lowerCaseWords() handles acronyms, digits and other scripts", () => {
  for (const [text, words] of Object.entries(CASES)) {
    assert.deepEqual(lowerCaseWords(text), words ? words.split(" ") : [], text);
  }
});

test("lowerCaseWords() gets through megabyte-long runs", () => {
  for (const unit of ["a", "A", "1", "\u0301", "я", "'"]) {
    const words = lowerCaseWords(`x ${unit.repeat(1e6)} y`);
    const middle = /[\u0301']/.test(unit) ? [] : [unit.toLowerCase().repeat(1e6)];
    assert.ok(words.join() === ["x", ...middle, "y"].join(), unit);
  }
  assert.equal(lowerCaseWords(`a${"1".repeat(1e6)}B`).length, 2);
});

test("lowerCaseWords() splits as release 1.0 does", { skip: skipWithoutRelease }, async () => {
  const released = await import(releasedFile("string/_words.ts"));
  const unit = fc.constantFrom(..."AAIIDDssvva1 _'’ǅʰ東Σ𐐀𐐨😀\u0301\ud800");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 12 }), (text) => {
      assert.deepEqual(lowerCaseWords(text), released.lowerCaseWords(text));
    }),
    { numRuns: 20_000 },
  );
});
